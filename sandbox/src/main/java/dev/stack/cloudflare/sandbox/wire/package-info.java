/** What every endpoint is made of: requests and their shapes, replies and paging. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.wire;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** A request's way through a gateway. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.traffic;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** One request through a gateway, and what its answer means in the terms of the stack file. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.call;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

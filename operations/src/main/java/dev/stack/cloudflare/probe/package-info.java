/** Tries the open points of the API on a live account, with objects that it throws away. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.probe;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

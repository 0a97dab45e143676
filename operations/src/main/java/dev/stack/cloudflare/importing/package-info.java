/** Turns gateways and keys that were made by hand into a stack file. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.importing;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** Reads and warnings that concern several resource types at once. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.crosscheck;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

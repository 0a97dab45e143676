/** What differs between a stage and its file, and who changed it. Nothing here writes. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.drift;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** The Secrets Store. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.secrets;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

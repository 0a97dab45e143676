/** The account's API tokens, and what a caller may do. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.tokens;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

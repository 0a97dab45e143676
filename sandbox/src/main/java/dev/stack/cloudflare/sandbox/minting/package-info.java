/** Key management at the vendors that have it, and the keys minted there. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.minting;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

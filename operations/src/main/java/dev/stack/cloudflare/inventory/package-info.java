/** The provider keys that an account holds, read without their values. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.inventory;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

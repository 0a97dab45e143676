/** Finds out what an account's credentials are good for, by reading only. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.doctor;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** The models' vendors, each with its own replies. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.vendors;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** A strict stand-in for Cloudflare, written from its published API and independent of the client. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

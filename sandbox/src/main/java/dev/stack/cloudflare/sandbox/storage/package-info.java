/** What the sandbox stores, in memory or in its data file. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.storage;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

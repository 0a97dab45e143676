/** What the keys were used for, added up from the gateways' logs. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.usage;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

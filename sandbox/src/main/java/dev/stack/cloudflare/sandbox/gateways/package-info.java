/** AI Gateway's management API: gateways, and what belongs to them. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.sandbox.gateways;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** Which models a stage can call, what they cost and when they end, as its gateways tell. */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.models;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

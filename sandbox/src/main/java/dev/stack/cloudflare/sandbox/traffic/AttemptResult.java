package dev.stack.cloudflare.sandbox.traffic;

import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import java.math.BigDecimal;

/**
 * What came of trying one model, or a whole route.
 *
 * @param cost in dollars; zero for a failure, and for a model without a price
 * @param limited whether one of the gateway's own limits kept the request from the vendor
 */
record AttemptResult(Model model, ServiceReply reply, BigDecimal cost, boolean limited) {
    boolean succeeded() {
        return reply.status() < 400;
    }
}

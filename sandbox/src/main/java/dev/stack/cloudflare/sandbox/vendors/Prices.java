package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Dollars for each token. */
public record Prices(BigDecimal in, BigDecimal out) {
    /** With these, a completion costs $0.0001. */
    static final Prices USUAL = new Prices(new BigDecimal("0.0000025"), new BigDecimal("0.00000875"));

    /** What Cloudflare takes a model to cost. */
    public static Optional<Prices> of(Model model) {
        return model.standing() == ModelAvailability.UNPRICED ? Optional.empty() : Optional.of(USUAL);
    }

    public BigDecimal cost(int tokensIn, int tokensOut) {
        return in.multiply(BigDecimal.valueOf(tokensIn))
                .add(out.multiply(BigDecimal.valueOf(tokensOut)))
                .stripTrailingZeros();
    }

    /** The gateway's {@code compat/models}, with the two oddities that the real list is reported to have. */
    public static ServiceReply list() {
        List<Model> models = new ArrayList<>();
        for (String slug : SandboxVendor.slugs()) {
            ModelList.names(SandboxVendor.of(slug)).forEach(name -> models.add(Model.of(slug, name)));
        }
        models.add(Model.of("openai", "gpt-5:batch"));
        models.add(Model.of("openai", "openai/gpt-5"));
        ObjectNode list = Json.object().put("object", "list");
        ArrayNode data = list.putArray("data");
        models.forEach(model -> of(model)
                .ifPresent(prices -> data.addObject()
                        .put("id", model.id())
                        .put("object", "model")
                        .put("owned_by", model.provider())
                        .put("cost_in", prices.in)
                        .put("cost_out", prices.out)));
        return ServiceReply.ok(list);
    }
}

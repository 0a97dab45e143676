package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.models.ModelCatalog.AvailableModel;
import dev.stack.cloudflare.models.ModelStatus;
import dev.stack.cloudflare.models.Price;
import dev.stack.cloudflare.vendor.ListedModel;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Models with their prices and their retirement. */
public final class ModelsView {
    private static final String NONE = "-";

    private ModelsView() {}

    public static Page offers(List<AvailableModel> offers, String account) {
        if (offers.isEmpty()) {
            return new Page().line("No models.");
        }
        String prices = "These are " + Wording.whosePrices(account) + " for a million tokens.";
        Page page = new Page().table(offers, ModelsView::offerRow).line();
        return page.line(Style.FAINT, prices + " A budget ignores a model that has no price.");
    }

    private static Row offerRow(AvailableModel offer) {
        return new Row()
                .cell("MODEL", offer.id())
                .cell("INPUT", dollars(offer.price(), Price::input))
                .cell("OUTPUT", dollars(offer.price(), Price::output))
                .cell("RETIRES", retirement(offer.listed()));
    }

    public static ObjectNode offers(Owner owner, List<AvailableModel> offers) {
        ObjectNode json = JsonView.document(owner);
        ArrayNode models = json.putArray("models");
        for (AvailableModel offer : offers) {
            ListedModel listed = offer.listed();
            describe(models.addObject().put("id", offer.id()), offer.price(), listed == null ? null : listed.ends())
                    .put("listedByVendor", listed != null);
        }
        return json;
    }

    public static Page checked(List<ModelStatus> models) {
        if (models.isEmpty()) {
            return new Page().line("The file names no model in a route, an alias, a policy or a spend limit.");
        }
        return new Page()
                .table(
                        models,
                        model -> new Row()
                                .cell("MODEL", model.id())
                                .cell("STATUS", Words.label(model.status()))
                                .cell("RETIRES", Objects.toString(model.retires(), NONE))
                                .cell("NAMED IN", String.join(", ", model.places())));
    }

    public static ObjectNode checked(Owner owner, List<ModelStatus> checked) {
        ObjectNode json = JsonView.document(owner);
        ArrayNode models = json.putArray("models");
        for (ModelStatus model : checked) {
            ObjectNode row = models.addObject().put("id", model.id()).put("status", Words.label(model.status()));
            describe(row, model.price(), model.retires())
                    .put("detail", model.detail())
                    .set("namedIn", Json.array(model.places()));
        }
        return json;
    }

    private static ObjectNode describe(ObjectNode model, @Nullable Price price, @Nullable LocalDate retires) {
        return model.put("inputPrice", price == null ? null : price.input())
                .put("outputPrice", price == null ? null : price.output())
                .put("retires", retires == null ? null : retires.toString());
    }

    private static String retirement(@Nullable ListedModel listed) {
        return listed == null
                ? "unknown"
                : Objects.toString(listed.ends(), listed.life() == ListedModel.Life.DEPRECATED ? "deprecated" : NONE);
    }

    private static String dollars(@Nullable Price price, Function<Price, BigDecimal> part) {
        if (price == null) {
            return NONE;
        }
        BigDecimal amount = part.apply(price);
        return "$"
                + amount.setScale(Math.max(2, amount.scale()), RoundingMode.UNNECESSARY)
                        .toPlainString();
    }
}

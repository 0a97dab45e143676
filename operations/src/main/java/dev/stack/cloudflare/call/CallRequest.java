package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * One chat request to send through a gateway.
 *
 * @param model {@code provider/model}, {@code dynamic/route} or {@code custom/alias}
 * @param metadata texts, numbers and booleans
 */
public record CallRequest(String model, String prompt, ObjectNode metadata, String keyAlias) {

    public static boolean isModel(String text) {
        return text.matches("[\\w-]+/[!-~]+");
    }

    public String provider() {
        return model.substring(0, model.indexOf('/'));
    }

    public String name() {
        return model.substring(model.indexOf('/') + 1);
    }

    public boolean isRoute() {
        return provider().equals("dynamic");
    }

    public boolean isModelAlias() {
        return provider().equals("custom");
    }

    /** Whether the request names the provider, rather than leaving the choice to the gateway. */
    public boolean isDirect() {
        return !isRoute() && !isModelAlias();
    }
}

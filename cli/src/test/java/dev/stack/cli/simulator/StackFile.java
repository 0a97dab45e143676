package dev.stack.cli.simulator;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the user declares: the stack file, and the value in the environment. A setting that is absent is left out. */
record StackFile(Kind kind, Map<String, String> settings) {
    static final String GATEWAY = "chat-dev";
    static final String FIRST = "cred1";
    static final String VARIABLE = "THE_VALUE";
    static final String PERMISSION = "Workers AI Read";
    static final String UNSET = "none";

    static StackFile first(Kind kind) {
        StackFile file = new StackFile(kind, Map.of("strict", "true"));
        return switch (kind) {
            case TOKEN -> file.with("version", "1");
            case DELIVERED ->
                file.with("version", "1")
                        .with("deliver", "a")
                        .with("rotateAfter", "30d")
                        .with("overlap", "1h");
            case SECRET -> file.with("value", "1");
            default ->
                file.with("value", "1")
                        .with("source", kind == Kind.DECLARED ? "value" : "mint")
                        .with("project", kind == Kind.OPENROUTER ? UNSET : "proj_a")
                        .with("rotateAfter", "30d")
                        .with("expiresAfter", "60d");
        };
    }

    static String declaredValue(String number) {
        return "made-up-declared-4f9a1c7e2b8d-" + number;
    }

    StackFile with(String name, String value) {
        Map<String, String> changed = new TreeMap<>(settings);
        changed.put(name, value);
        changed.remove(name, UNSET);
        return new StackFile(kind, changed);
    }

    String get(String name) {
        return settings.getOrDefault(name, UNSET);
    }

    boolean has(String name) {
        return settings.containsKey(name);
    }

    /** Whether the file has the credential, and does not mark it as removed. */
    boolean declares() {
        return !has("absent") && !has("removed");
    }

    boolean wantsService() {
        return declares() && !has("enabled");
    }

    /** Whether the value comes from a vendor or from Cloudflare, and not from the environment. */
    boolean issues() {
        return kind.isToken() || (get("source").equals("mint") && !get("stages").equals("prod"));
    }

    /** {@code optional=unset} stands for {@code optional: true} and no variable. */
    Optional<String> value() {
        return has("value") && !get("optional").equals("unset")
                ? Optional.of(declaredValue(get("value")))
                : Optional.empty();
    }

    Duration overlap() {
        return kind.isToken() && !has("overlap") && !has("rotateAfter") && !has("deliver")
                ? Duration.ZERO
                : Duration.ofHours(1);
    }

    String yaml() {
        String credentials = has("absent")
                ? ""
                : kind.addresses().stream().map(this::resource).collect(Collectors.joining());
        return "name: chat\n" + lines("", "strict") + """
                resources:
                  store: {type: SecretsStore}
                  gateway: {type: AiGateway, store: store}
                """ + credentials;
    }

    private String resource(String address) {
        String value = "    value: ${env." + VARIABLE + "}\n" + (has("optional") ? "    optional: true\n" : "");
        boolean mints = get("source").equals("mint");
        String head = switch (kind) {
            case TOKEN, DELIVERED ->
                "AiGatewayToken\n    store: store\n    secretName: " + kind.secretName(address) + "\n"
                        + lines("    ", "version", "rotateAfter", "overlap", "permissions", "deliver");
            case SECRET -> "StoreSecret\n    store: store\n    name: " + kind.secretName(address) + "\n" + value;
            default ->
                "AiGatewayProviderKey\n    gateway: gateway\n    provider: " + kind.provider() + "\n    alias: "
                        + kind.alias(address) + "\n" + (mints ? mint() : "") + (mints && !has("stages") ? "" : value);
        };
        return "  " + address + ":\n    type: " + head
                + lines("    ", "enabled", "rateLimit", "removed", "retain", "comment");
    }

    private String mint() {
        return "    mint:\n" + lines("      ", "project", "rotateAfter", "expiresAfter", "budget", "stages")
                + (has("budget") ? lines("      ", "budgetPeriod") : "");
    }

    private String lines(String indent, String... names) {
        return Stream.of(names)
                .filter(this::has)
                .map(name -> indent + name + ": " + inYaml(name) + "\n")
                .collect(Collectors.joining());
    }

    private String inYaml(String name) {
        return switch (name) {
            case "stages" -> "[" + get(name) + "]";
            case "permissions" -> "[" + PERMISSION + "]";
            case "deliver" -> "[sh, " + Delivery.SCRIPT_FILE + ", " + get(name) + "]";
            default -> get(name);
        };
    }
}

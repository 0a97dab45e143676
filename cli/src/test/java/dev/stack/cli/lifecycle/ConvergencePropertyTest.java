package dev.stack.cli.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random edits, drift, faults, replayed plans, copied and edited comments and lagging lists, from fixed seeds. */
class ConvergencePropertyTest extends OnChat {
    private static final List<String> PROVIDERS = List.of("openai", "groq", "mistral", "cohere");
    private static final int STEPS = 8;

    private record Key(String value, int rateLimit) {}

    private final Map<String, Key> declared = new TreeMap<>();
    private final Set<String> mustServe = ConcurrentHashMap.newKeySet();
    private final List<String> outages = new CopyOnWriteArrayList<>();
    private int cacheTtl;
    private final List<String> copies = new ArrayList<>();
    private Project earlier;
    private String yaml;
    private final Map<String, MockResponse> lists = new ConcurrentHashMap<>();

    static IntStream seeds() {
        return IntStream.rangeClosed(1, Integer.getInteger("stack.seeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void itConvergesSparesOthersAndKeepsServing(int seed) {
        Random random = new Random(seed * 7919L);
        restartWith(Stream.of(Quirk.values())
                .filter(quirk -> random.nextInt(4) == 0)
                .toArray(Quirk[]::new));
        makeGatewayByHand("theirs");
        makeKeyByHand("theirs", "openai", "their-key");
        given(Project.CHAT, "--stage", "prod");
        List<JsonNode> foreign = foreignObjects();
        given(GATEWAY_ONLY);

        for (int step = 0; step < STEPS; step++) {
            mustServe.addAll(declared.keySet());
            IntStream.range(0, 3).forEach(edit -> edit(random));
            drift(random);
            declare();
            Project saved = savePlan(step);
            injectFaults(random.nextLong(), 25);
            assertThat((random.nextBoolean() ? project.apply() : saved.apply("--plan", "plan")).err())
                    .doesNotContain("internal error");
            injectFaults(0, 0);
            project.apply().succeeds();

            replayAnEarlierPlan(saved, random);
            declared.forEach((provider, key) -> assertThat(
                            cloudflare.sandbox.serves("chat-dev", provider, "default", key.value()))
                    .as(provider)
                    .isTrue());
            assertThat(configs())
                    .hasSameSizeAs(declared.keySet())
                    .allMatch(config -> config.path("rate_limit").asInt()
                            == declared.get(Json.text(config, "provider_slug")).rateLimit());
            assertThat(project.plan().succeeds().changes()).isEmpty();
            assertThat(outages).isEmpty();
        }
        mustServe.clear();
        project.destroy().succeeds();

        for (String copy : copies) {
            assertThat(cloudflare.sandbox.holds(copy, "a-copy")).as(copy).isTrue();
            cloudflare.byHand("DELETE", cloudflare.secretPath(copy), "");
        }
        assertThat(cloudflare.secrets().keySet()).noneMatch(name -> name.contains("chat-dev"));
        assertThat(foreignObjects()).isEqualTo(foreign);
    }

    /** In a folder of its own, as a CI job keeps it. */
    private Project savePlan(int step) {
        Project job = new Project(folder.resolve("job-" + step), cloudflare).declare(yaml);
        job.environment.putAll(project.environment);
        cloudflare.behave();
        job.plan("--out", "plan").succeeds();
        return job;
    }

    /** It may bring back a key that has left without a trace, and must change nothing that is there. */
    private void replayAnEarlierPlan(Project latest, Random random) {
        cloudflare.time.sleep(Duration.ofSeconds(2));
        if (earlier != null) {
            Map<String, JsonNode> before = cloudflare.secrets();
            Result replay = earlier.apply("--plan", "plan");
            assertThat(replay.err()).doesNotContain("internal error");
            Map<String, JsonNode> after = cloudflare.secrets();
            before.forEach((name, secret) -> assertThat(after.get(name).path("comment"))
                    .as("%s after%n%s%s", name, replay.out(), replay.err())
                    .isEqualTo(secret.path("comment")));
            if (!after.keySet().equals(before.keySet())) {
                project.apply().succeeds();
            }
        }
        earlier = earlier == null || random.nextBoolean() ? latest : earlier;
    }

    private void edit(Random random) {
        String provider = PROVIDERS.get(random.nextInt(PROVIDERS.size()));
        Key old = declared.getOrDefault(provider, new Key("first-" + provider, 0));
        switch (random.nextInt(5)) {
            case 0 -> cacheTtl = random.nextInt(3);
            case 1 -> {
                declared.remove(provider);
                mustServe.remove(provider);
            }
            case 2 -> {
                declared.put(provider, new Key(old.value(), random.nextInt(3)));
                mustServe.remove(provider);
            }
            default -> declared.put(provider, new Key("key-" + Long.toHexString(random.nextLong()), old.rateLimit()));
        }
    }

    private void drift(Random random) {
        List<JsonNode> configs = configs();
        List<String> ours = cloudflare.secrets().keySet().stream()
                .filter(name -> name.contains("chat-dev") && !copies.contains(name))
                .toList();
        String some = ours.get(random.nextInt(ours.size()));
        int kind = random.nextInt(8);
        if (kind == 6) {
            copies.add(some + "_copy" + copies.size());
            makeSecretByHand(copies.get(copies.size() - 1), "a-copy", comment(some));
        } else if (kind == 7) {
            setComment(some, comment(some) + " seen");
        }
        if (kind == 0) {
            cloudflare.sandbox.editGateway("chat-dev", gateway -> gateway.put("cache_ttl", 77));
        } else if (kind < 3 && !configs.isEmpty()) {
            JsonNode config = configs.get(random.nextInt(configs.size()));
            String provider = Json.text(config, "provider_slug");
            mustServe.remove(provider);
            if (kind == 1) {
                cloudflare.byHand("DELETE", CONFIGS + "/" + Json.text(config, "id"), "");
            } else {
                cloudflare.byHand(
                        "PATCH",
                        cloudflare.secretPath("chat-dev_" + provider + "_default"),
                        quoted("{'scopes':['workers']}"));
            }
        }
    }

    private void declare() {
        StringBuilder yaml =
                new StringBuilder(GATEWAY_ONLY + (cacheTtl == 0 ? "" : "    cacheTtl: " + cacheTtl + "\n"));
        declared.forEach((provider, key) -> {
            project.set(provider, key.value());
            yaml.append(
                    "  %1$s: {type: AiGatewayProviderKey, gateway: gateway, provider: %1$s, rateLimit: %2$d, value: '${env.%1$s}'}\n"
                            .formatted(provider, key.rateLimit()));
        });
        this.yaml = yaml.toString();
        project.declare(this.yaml);
    }

    /** Also watches, after each request, that every key which should serve does. */
    private void injectFaults(long seed, int percent) {
        Random random = new Random(seed);
        cloudflare.watch((request, sandbox) -> {
            int fault = random.nextInt(100) < percent ? random.nextInt(5) : -1;
            MockResponse carriedOut = fault < 2 ? sandbox.get() : null;
            if (fault < 0 && request.method().equals("GET") && request.target().contains("per_page")) {
                // While faults are on, a list now and then lags: it answers as it last did.
                MockResponse last = lists.put(request.target(), carriedOut);
                carriedOut = last != null && random.nextInt(100) < percent ? last : carriedOut;
            }
            mustServe.stream()
                    .filter(provider -> !cloudflare.sandbox.serves("chat-dev", provider, "default"))
                    .forEach(provider -> outages.add(provider + " after " + request));
            return switch (fault) {
                case -1 -> carriedOut;
                case 0, 2 -> FakeCloudflare.dropped();
                case 1 ->
                    new MockResponse.Builder().code(504).body("<html></html>").build();
                case 3 -> FakeCloudflare.error(429, 971, "Please wait").build();
                default -> FakeCloudflare.error(400, 7001, "refused").build();
            };
        });
    }

    /** Read twice, since a list may miss a new config once. */
    private List<JsonNode> configs() {
        cloudflare.configs("chat-dev");
        return cloudflare.configs("chat-dev").stream()
                .sorted(Comparator.comparing(config -> Json.text(config, "provider_slug")))
                .toList();
    }

    private List<JsonNode> foreignObjects() {
        cloudflare.time.sleep(Duration.ofSeconds(1));
        List<JsonNode> objects = new ArrayList<>(cloudflare.secrets().values());
        for (String gateway : List.of("theirs", "chat-prod")) {
            cloudflare.configs(gateway);
            objects.addAll(cloudflare.configs(gateway));
            objects.add(cloudflare.gateway(gateway));
        }
        return objects;
    }
}

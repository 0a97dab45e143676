package dev.stack.cloudflare.inventory;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Observer;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.cloudflare.key.KeyType;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The provider keys of one stage, or of the whole account. Reading them never writes.
 *
 * @param gateways the live ones that the stage owns, declares or has keys on
 * @param keys in the order of gateway, provider and alias
 * @param readAt by the server's clock, which also dates the marks
 */
public record Inventory(Account account, List<String> gateways, List<StoredKey> keys, Instant readAt) {
    public static Inventory ofAccount(Api api) {
        Account account = Observer.observe(
                api, soFar -> soFar.gatewayIds().stream().map(Read::configs).toList());
        List<String> gateways = List.copyOf(new TreeSet<>(account.gatewayIds()));
        return new Inventory(account, gateways, keysOf(account, gateways, List.of()), api.serverTime());
    }

    /** Finds the stage's keys by their marks, and adds those that the stack declares. The stack may have no resources. */
    public static Inventory ofStage(Api api, Stack stack) {
        Account account = Observer.observe(api, soFar -> {
            List<Read> reads = new ArrayList<>(new CustomProviderType().reads(stack, soFar));
            gatewaysOf(stack, soFar).forEach(gateway -> reads.add(Read.configs(gateway)));
            return reads;
        });
        List<String> gateways = gatewaysOf(stack, account);
        List<String> claimed = claimedBy(stack.owner(), account);
        // A provider config without its secret has no mark. It is listed if the stage owns its gateway.
        List<StoredKey> keys = keysOf(account, gateways, stack.ofType(KeyType.NAME)).stream()
                .filter(key -> key.address() != null
                        || key.owner().equals(Optional.of(stack.owner()))
                        || (key.secret().isEmpty()
                                && claimed.contains(key.name().gateway())))
                .toList();
        return new Inventory(account, gateways, keys, api.serverTime());
    }

    /** How long ago the key's value was written. */
    public Optional<Duration> ageOf(StoredKey key) {
        return key.valueWritten()
                .map(written -> written.isAfter(readAt) ? Duration.ZERO : Duration.between(written, readAt));
    }

    public boolean isOlder(StoredKey key, Duration limit) {
        return ageOf(key).filter(age -> age.compareTo(limit) > 0).isPresent();
    }

    /** The keys that a user means by a name in the file, a secret's name, a provider or {@code provider/alias}. */
    public List<StoredKey> named(String typed) {
        List<Predicate<StoredKey>> readings = List.of(
                key -> key.label().equals(typed) || key.name().secretName().equals(typed),
                key -> key.label().startsWith(typed + "["),
                key -> key.name().provider().equals(typed)
                        || typed.equals(key.name().provider() + "/" + key.name().alias()));
        return readings.stream()
                .map(reading -> keys.stream().filter(reading).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private static List<StoredKey> keysOf(Account account, List<String> gateways, List<Resource> declared) {
        Map<KeyName, @Nullable Resource> names = new TreeMap<>(Comparator.comparing(KeyName::gateway)
                .thenComparing(KeyName::provider)
                .thenComparing(KeyName::alias));
        account.secrets().forEach(secret -> KeyName.of(secret).ifPresent(name -> names.put(name, null)));
        for (String gateway : gateways) {
            account.configs(gateway)
                    .forEach(config -> names.put(new KeyName(gateway, config.provider(), config.alias()), null));
        }
        declared.forEach(key -> names.put(KeyName.of(key), key));
        List<StoredKey> keys = new ArrayList<>();
        names.forEach((name, resource) -> keys.add(StoredKey.of(name, resource, account)));
        return keys;
    }

    private static List<String> gatewaysOf(Stack stack, Account account) {
        Set<String> gateways = new TreeSet<>(claimedBy(stack.owner(), account));
        stack.ofType(GatewayType.NAME).forEach(gateway -> gateways.add(gateway.id()));
        gateways.addAll(KeyName.gatewaysUsedBy(stack.owner(), account));
        gateways.retainAll(account.gatewayIds());
        return List.copyOf(gateways);
    }

    private static List<String> claimedBy(Owner owner, Account account) {
        return new GatewayType().undeclared(Stack.named(owner), account);
    }
}

package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Binding;
import dev.stack.cloudflare.credential.CredentialStep;
import dev.stack.cloudflare.credential.Decision;
import dev.stack.cloudflare.credential.Held;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Sight;
import java.util.List;
import java.util.Optional;

/** Records, for a saved plan, what was seen of a key's secret and config, and how a change may leave them halfway. */
record KeyPreconditions(DeclaredKey key, Difference difference) {
    private static final String ORDINARY = "not the default";
    private static final int NAME_LENGTH = 4;

    static Sight ofConfig(Optional<ProviderConfig> config, Optional<StoredSecret> secret, boolean restsOn) {
        List<String> states = config.map(live -> namesOf(live, secret)).orElse(List.of(Sight.ABSENT));
        return new Sight("provider config", states, List.of(), restsOn)
                .alsoIn(config.filter(live -> !live.isDefault()).isPresent(), ORDINARY);
    }

    /** A short name for a config, and then those of the configs that it stands in for, if a failure put it back. */
    static List<String> namesOf(ProviderConfig config, Optional<StoredSecret> secret) {
        String own = Mark.hash(config.id(), NAME_LENGTH);
        return Held.in(secret)
                .get(Facts.RESTORED)
                .filter(names -> names.get(0).equals(own))
                .orElse(List.of(own));
    }

    void record(Decision decision) {
        Binding binding = decision.credential().binding();
        boolean deletesConfig = binding == Binding.REBIND || binding == Binding.UNBIND;
        Optional<StoredSecret> secret = key.liveSecret();
        Optional<ProviderConfig> config = key.liveConfig();
        boolean createsConfig = binding == Binding.BIND;
        difference.saw(ofSecret(decision, secret, config).passingThrough(deletesConfig, Sight.ABSENT));
        // Beside a former default, a new config waits as an ordinary one until the end.
        difference.saw(ofConfig(config, secret, deletesConfig || createsConfig)
                .passingThrough(deletesConfig, Sight.ABSENT)
                .passingThrough(createsConfig && !key.formerDefaults().isEmpty(), ORDINARY));
        // A key that was switched off since must not pass for one whose config is yet to be created.
        String switchedOff = secret.filter(live -> Held.in(live).has(Facts.OFF))
                .map(StoredSecret::commentText)
                .orElse(Sight.ABSENT);
        difference.saw(Sight.of("'enabled'", createsConfig, switchedOff).passingThrough(Sight.ABSENT));
    }

    private Sight ofSecret(Decision decision, Optional<StoredSecret> secret, Optional<ProviderConfig> config) {
        boolean mints = decision.issues();
        boolean written = key.secret().isWritten(decision)
                || decision.step(CredentialStep.Recap.class).isPresent();
        Held held = decision.credential().held();
        String value = held.marked() == Held.Kind.ISSUED
                ? held.valueName()
                : held.get(Facts.FINGERPRINT).orElse("");
        // The mark is written before a key is minted, and after a config is put back. It still tells of the same value.
        String awaiting = "awaiting a key in place of " + value;
        Sight sight = StoredSecret.sight("secret", secret, written)
                .alsoIn(mints && secret.isPresent(), awaiting)
                .passingThrough(mints, awaiting);
        List<String> names = config.map(live -> namesOf(live, secret)).orElse(List.of());
        for (int i = 0; i < names.size(); i++) {
            String restored = names.get(i) + " restored with " + value;
            sight = sight.alsoIn(i > 0, restored).passingThrough(i == 0, restored);
        }
        return sight;
    }
}

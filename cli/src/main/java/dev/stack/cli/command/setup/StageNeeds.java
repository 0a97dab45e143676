package dev.stack.cli.command.setup;

import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.key.KeyProperties;
import dev.stack.cloudflare.mint.MintProperties;
import dev.stack.cloudflare.token.TokenType;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.StackLoader;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What a job must be given to deploy a stage, as the pipeline templates name it. */
record StageNeeds(
        List<Variable> keys,
        List<Variable> admins,
        boolean hasKeys,
        boolean hasTokens,
        boolean rotates,
        boolean delivers) {
    private static final String A_PREVIEW = "pr-1";

    /** With the name that it is stored under at GitHub, which takes only word characters and reserves a prefix. */
    record Variable(String name, String stored) {
        Variable(String name) {
            this(name, name.replaceAll("\\W", "_").replaceFirst("(?i)^(?=GITHUB_|\\d)", "STACK_"));
        }
    }

    static StageNeeds of(Stack stack) {
        Set<String> keys = new TreeSet<>();
        Set<String> admins = new TreeSet<>();
        for (Resource resource : stack.resources()) {
            resource.values().secrets().forEach(secret -> keys.addAll(secret.variables()));
        }
        // Removing a minted key revokes it, which takes the admin credential too.
        stack.going(true).forEach(resource -> adminCredentialOf(resource).ifPresent(admins::add));
        keys.remove(Connection.TOKEN);
        keys.removeAll(admins);
        List<Resource> tokens = stack.ofType(TokenType.NAME);
        boolean delivers = tokens.stream().anyMatch(token -> token.values().has(TokenType.DELIVER));
        boolean rotates = !admins.isEmpty() || !tokens.isEmpty();
        return new StageNeeds(
                variables(keys), variables(admins), !keys.isEmpty(), !tokens.isEmpty(), rotates, delivers);
    }

    /** Refuses a file whose previews could not be made or destroyed by a pull request's job. */
    static StageNeeds ofPreview(StackLoader loader) {
        if (!loader.admits(A_PREVIEW)) {
            throw new StackException("the stack file has no stage for previews", "Add 'pr-*:' under 'stages'.");
        }
        Stack preview = loader.loadWithoutSecrets(A_PREVIEW);
        if (preview.protect()) {
            throw new StackException(
                    "the stages pr-* are protected, so no preview could be destroyed",
                    "Give 'pr-*' an entry under 'stages' without 'protect'.");
        }
        for (Resource resource : preview.resources()) {
            if (adminCredentialOf(resource).isPresent()) {
                throw new StackException(
                        "'" + resource.address()
                                + "' would be minted in previews, and a pull request must not have the admin credential",
                        "Add 'stages: [prod]' to its 'mint', and give it a 'value' for the other stages.");
            }
        }
        return of(preview);
    }

    /** The variables that are no secret, without those that a host or the templates set anyway. */
    static List<Variable> settings(StackLoader loader) {
        return variables(loader.openVariables().stream()
                .filter(name -> !name.matches("CI|(CI|GITHUB|GITLAB|RUNNER)_.*|CLOUDFLARE_ACCOUNT_ID"))
                .toList());
    }

    private static Optional<String> adminCredentialOf(Resource resource) {
        return resource.values().has(MintProperties.MINT)
                ? Vendor.of(resource.values().text(KeyProperties.PROVIDER))
                        .flatMap(Vendor::keyManagement)
                        .map(Vendor.KeyManagement::credential)
                : Optional.empty();
    }

    private static List<Variable> variables(Collection<String> names) {
        return names.stream().map(Variable::new).toList();
    }
}

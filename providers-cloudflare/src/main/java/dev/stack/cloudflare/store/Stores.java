package dev.stack.cloudflare.store;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.Store;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the live store that a declaration means. */
public final class Stores {
    private Stores() {}

    /**
     * Empty where the account has none yet.
     *
     * @param declared null where the file declares no store
     */
    public static Optional<Store> find(@Nullable Resource declared, Account account) {
        List<Store> stores = account.stores();
        boolean byId = declared != null && declared.values().has(StoreType.ID);
        if (!byId && stores.size() < 2) {
            return stores.stream().findFirst();
        }
        String wanted = declared == null ? StoreType.DEFAULT_NAME : declared.id();
        List<Store> matches = stores.stream()
                .filter(store -> wanted.equals(byId ? store.id() : store.name()))
                .toList();
        if (matches.size() == 1) {
            return Optional.of(matches.get(0));
        }
        String howMany = matches.isEmpty() ? "no store" : "several stores";
        String message = "the account has " + howMany + " with the " + (byId ? "id" : "name") + " '" + wanted + "'";
        Diagnostic unclear = Diagnostic.error(message, howToChoose(stores));
        if (declared == null) {
            throw new StackException(unclear);
        }
        throw new StackException(unclear.at(declared.values().position()).about(declared.address()));
    }

    private static String howToChoose(List<Store> stores) {
        if (stores.isEmpty()) {
            return "Remove 'id' to have one created.";
        }
        Stream<String> labels = stores.stream().map(store -> store.name() + " (" + store.id() + ")");
        return "Choose one with 'id' or 'name' on a SecretsStore: " + Words.either(labels.toList()) + ".";
    }

    /** The store's id, or {@link StoreType#NOT_YET}. */
    public static String plannedId(@Nullable Resource declared, Account account) {
        return find(declared, account).map(Store::id).orElse(StoreType.NOT_YET);
    }

    /** The store's id. Creates the store if the account has none. */
    public static String ensure(@Nullable Resource declared, Session session) {
        return find(declared, session.account())
                .orElseGet(() -> session.firstStore(nameForNew(session.stack())))
                .id();
    }

    /** The first store in the file, which is the default for a resource that names none. */
    public static @Nullable Resource firstDeclared(Stack stack) {
        List<Resource> declared = stack.ofType(StoreType.NAME);
        return declared.isEmpty() ? null : declared.get(0);
    }

    /** A store as a plan shows it. */
    public static String label(String id, Stack stack, Account account) {
        if (id.equals(StoreType.NOT_YET)) {
            return nameForNew(stack);
        }
        return account.stores().stream()
                .filter(store -> store.id().equals(id))
                .map(Store::name)
                .findFirst()
                .orElse(id);
    }

    private static String nameForNew(Stack stack) {
        Resource first = firstDeclared(stack);
        return first == null ? StoreType.DEFAULT_NAME : first.values().text(StoreType.STORE_NAME);
    }
}

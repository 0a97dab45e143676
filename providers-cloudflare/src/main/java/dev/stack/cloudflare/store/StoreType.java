package dev.stack.cloudflare.store;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.DescribedType;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.Store;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import java.util.List;
import java.util.Optional;

/** The account's store: reused whatever its name, created only where there is none, and never deleted. */
public final class StoreType extends DescribedType implements CloudflareType {
    public static final String NAME = "SecretsStore";
    /** Stands for the id of a store that the plan has yet to create. */
    public static final String NOT_YET = "(new)";

    static final String DEFAULT_NAME = "default_secrets_store";
    private static final Shape ANY_NAME = new Shape.Text(1, 255, "", "");
    static final Property STORE_NAME = Property.optional(
                    "name", ANY_NAME, "The name for a new store. With several stores, it chooses one.")
            .orElse(DEFAULT_NAME);
    static final Property ID = Property.optional(
            "id",
            new Shape.Text(1, 64, "[\\w-]+", "the id that Cloudflare gave the store"),
            "Chooses an existing store by its id.");

    public StoreType() {
        super(
                NAME,
                "store",
                "The account's Secrets Store. It is reused whatever its name, created only where there is none, and never deleted.",
                List.of(STORE_NAME, ID),
                List.of("id"));
    }

    @Override
    public String identity(Resource store) {
        return store.values().text(store.values().has(ID) ? ID : STORE_NAME);
    }

    @Override
    public boolean isShared(Resource store) {
        return true;
    }

    @Override
    public Ownership find(Resource store, Account account) {
        return Ownership.Nobody.SHARED;
    }

    @Override
    public void compare(Resource store, Account account, Difference difference) {
        // Only one store is ever created, so only the first declaration plans it.
        String first = difference.stack().ofType(NAME).get(0).address();
        if (Stores.find(store, account).isEmpty() && first.equals(store.address())) {
            difference.needs(Action.CREATE, "the account has no store");
            difference.field(STORE_NAME.name(), "", store.values().text(STORE_NAME));
        }
    }

    @Override
    public Optional<String> attribute(Resource store, String name, Account account) {
        return Stores.find(store, account).map(Store::id);
    }

    @Override
    public void converge(Change change, Session session) {
        Stores.ensure(change.declared(), session);
    }

    @Override
    public void delete(String id, Session session) {
        throw new IllegalStateException("a store carries no mark, so no plan deletes one");
    }

    @Override
    public void release(String id, Session session) {
        throw new IllegalStateException("a store carries no mark, so no plan releases one");
    }
}

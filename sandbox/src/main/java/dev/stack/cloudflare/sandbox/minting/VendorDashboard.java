package dev.stack.cloudflare.sandbox.minting;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What a person can do to minted keys at a vendor's dashboard. */
public record VendorDashboard(EndpointContext context) {
    /** Revokes the key. Its service account at OpenAI stays. */
    public void revoke(MintedKey key) {
        new MintedKeys(context).revoke(row(key));
    }

    /** Sets the key's budget in dollars; null removes the budget. */
    public void setBudget(MintedKey key, @Nullable BigDecimal dollars) {
        row(key).put(MintedKeys.BUDGET, dollars);
    }

    /** Takes the project away from the key's service account at OpenAI, after which the key is refused. */
    public void removeProjectAccess(MintedKey key) {
        row(key).put(MintedKeys.LOST_ACCESS, true);
    }

    /** Archives a project at OpenAI. Its keys can no longer be managed. Nobody has shown that they stop working. */
    public void archive(String project) {
        context.account().archivedProjects.put(Json.object().put("id", project));
    }

    private ObjectNode row(MintedKey key) {
        return context.account().mintedKeys.find(key.id()).orElseThrow();
    }
}

package dev.stack.cloudflare.account;

import dev.stack.cloudflare.api.Api;

/** A read that the {@link Observer} makes before a plan, at Cloudflare or at a vendor. */
public interface Query<T> {
    /** Queries with one key are one query, which is made once. */
    String key();

    ReadResult<T> run(Api api);
}

package dev.stack.cloudflare.api;

import java.util.Collections;
import java.util.Locale;
import java.util.Set;

/** What a failed call means. Cloudflare shares codes between errors, so this goes by code and message together. */
public enum Fault {
    /** Too many requests; it was not carried out. */
    THROTTLED,
    /** It never left this machine. */
    UNSENT,
    /** A timeout, a lost connection or a fault of the server: it may or may not have been carried out. */
    UNCLEAR,
    /** The credentials are bad, or lack a permission. */
    DENIED,
    MISSING,
    EXISTS,
    /** A provider config's secret does not exist, or is not visible yet. */
    SECRET_NOT_VISIBLE,
    REFUSED;

    /** The code for an account's first gateway, until AI Gateway has set the account up. */
    static final int SETTING_UP = 7015;

    /** The code for too many requests, which may come with any status. */
    static final int THROTTLED_CODE = 971;

    static Fault of(int status, Set<Integer> codes, String message) {
        String text = message.toLowerCase(Locale.ROOT);
        if (status == 429 || codes.contains(THROTTLED_CODE)) {
            return THROTTLED;
        }
        if (codes.contains(SETTING_UP)) {
            return REFUSED;
        }
        if (text.contains("already exists") || text.contains("already_exists") || text.contains("unique constraint")) {
            return EXISTS;
        }
        boolean generic = codes.contains(1000) || codes.contains(10001);
        boolean saysPassing = text.matches("(?s).*(time.?out|timed out|internal|unable to authenticate request).*");
        if ((status >= 500 && status != 501) || status == 408 || (generic && saysPassing)) {
            return UNCLEAR;
        }
        boolean hasDenialCode = !Collections.disjoint(codes, Set.of(10000, 10001, 9103, 9106, 9109, 6003));
        if (status == 401 || status == 403 || hasDenialCode) {
            return DENIED;
        }
        if (codes.contains(7001) && text.contains("was not found")) {
            return SECRET_NOT_VISIBLE;
        }
        // A bare 404, as from a proxy or a wrong address, says nothing about the resource.
        boolean routed = !codes.isEmpty() && !codes.contains(7000) && !codes.contains(7003);
        boolean saysMissing = text.contains("_not_found") || (codes.contains(7005) && text.contains("not found"));
        if (routed && (status == 404 || codes.contains(7002) || saysMissing)) {
            return MISSING;
        }
        return status < 300 && codes.isEmpty() ? UNCLEAR : REFUSED;
    }
}

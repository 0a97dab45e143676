package dev.stack.core.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds long pieces of secrets in a text, also in the encodings that secrets travel in. */
final class SecretFragmentIndex {
    /** A block of this many characters leads to the secret that has it. Every long piece holds a whole one. */
    private static final int BLOCK = 6;

    private static final int LONG = 16;
    private static final int MOST_BLOCKS = 512;
    private static final int LONGEST_ENCODED = 4096;
    private static final Pattern OF_A_KEY = Pattern.compile("[\\w+=-]+");
    private static final Pattern WORDS = Pattern.compile("[a-z]*[_-][a-z_-]*");

    private record Place(String secret, int offset) {}

    private final List<String> unindexed = new ArrayList<>();
    private final Map<String, List<Place>> blocks = new HashMap<>();

    synchronized void add(String secret) {
        unindexed.add(secret);
    }

    /** Sets the bit of each character that belongs to a piece. */
    synchronized void find(String text, Predicate<String> allowed, BitSet hidden) {
        for (String secret : unindexed) {
            for (String form : formsOf(secret)) {
                index(form);
            }
        }
        unindexed.clear();
        for (int at = 0; at + BLOCK <= text.length() && !blocks.isEmpty(); at++) {
            if (hidden.get(at) && hidden.get(at + BLOCK - 1)) {
                continue;
            }
            for (Place place : blocks.getOrDefault(text.substring(at, at + BLOCK), List.of())) {
                int start = at - shared(text, at - 1, place.secret(), place.offset() - 1, -1);
                int end = at + shared(text, at, place.secret(), place.offset(), 1);
                if (givesAway(text.substring(start, end), place.secret(), allowed)) {
                    hidden.set(start, end);
                }
            }
        }
    }

    /** A secret that is a URL or a document shares hosts and words with harmless text, and those give nothing away. */
    private static boolean givesAway(String piece, String secret, Predicate<String> allowed) {
        boolean mostOfIt =
                secret.length() >= LONG && 4 * piece.length() >= 3 * secret.length() && !secret.contains("://");
        if (mostOfIt || piece.length() == secret.length()) {
            return !allowed.test(piece);
        }
        for (int at = 0; at + LONG <= piece.length(); at++) {
            String run = piece.substring(at, at + LONG);
            if (OF_A_KEY.matcher(run).matches() && !WORDS.matcher(run).matches() && !allowed.test(run)) {
                return true;
            }
        }
        return false;
    }

    /** How many characters the two have in common, from these places on in one direction. */
    private static int shared(String one, int inOne, String other, int inOther, int step) {
        int count = 0;
        for (int i = inOne, j = inOther;
                Math.min(i, j) >= 0 && i < one.length() && j < other.length() && one.charAt(i) == other.charAt(j);
                i += step, j += step) {
            count++;
        }
        return count;
    }

    private void index(String form) {
        Set<String> seen = new HashSet<>();
        for (int at = 0; at + BLOCK <= form.length(); at += Math.max(BLOCK, form.length() / MOST_BLOCKS)) {
            String block = form.substring(at, at + BLOCK);
            if (seen.add(block)) {
                blocks.computeIfAbsent(block, first -> new ArrayList<>(1)).add(new Place(form, at));
            }
        }
    }

    private static Set<String> formsOf(String secret) {
        Set<String> forms = new HashSet<>(List.of(secret));
        if (secret.length() > LONGEST_ENCODED) {
            return forms;
        }
        byte[] bytes = secret.getBytes(UTF_8);
        forms.add(HexFormat.of().formatHex(bytes));
        HexFormat upperCase = HexFormat.of().withUpperCase();
        forms.add(upperCase.formatHex(bytes));
        StringBuilder percent = new StringBuilder();
        for (byte each : bytes) {
            boolean plain = each > 0 && (Character.isLetterOrDigit(each) || "-._~".indexOf(each) >= 0);
            percent.append(plain ? Character.toString(each) : "%" + upperCase.toHexDigits(each));
        }
        forms.add(percent.toString());
        forms.add(percent.toString().replace("%20", "+"));
        String escaped = secret.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
        forms.add(escaped);
        forms.add(escaped.replace("/", "\\/"));
        // What stands before a secret, as in user:password, shifts its base64. The characters at either end are mixed.
        for (int shift = 0; shift < 3; shift++) {
            byte[] shifted = new byte[shift + bytes.length];
            System.arraycopy(bytes, 0, shifted, shift, bytes.length);
            String base64 =
                    Base64.getEncoder().encodeToString(shifted).substring((4 * shift + 2) / 3, 4 * shifted.length / 3);
            forms.add(base64);
            forms.add(base64.replace('+', '-').replace('/', '_'));
        }
        return forms;
    }
}

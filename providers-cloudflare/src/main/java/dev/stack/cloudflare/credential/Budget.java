package dev.stack.cloudflare.credential;

/** What a key may spend in each period. No cents mean no limit. */
public record Budget(long cents, Period period) {
    public static final Budget NONE = new Budget(0, Period.MONTHLY);

    /** When the spending starts again from zero. */
    public enum Period {
        DAILY,
        WEEKLY,
        MONTHLY,
        /** A vendor may show this, and a file cannot declare it. */
        NEVER
    }

    public Budget {
        period = cents == 0 ? Period.MONTHLY : period;
    }

    /** Reads {@link #toWord}. */
    static Budget ofWord(String word) {
        if (!word.matches("\\d{1,12}[dw]?")) {
            return NONE;
        }
        Period period = word.endsWith("d") ? Period.DAILY : word.endsWith("w") ? Period.WEEKLY : Period.MONTHLY;
        return new Budget(Long.parseLong(word.replaceFirst("[dw]", "")), period);
    }

    /** For a mark: {@code 5000} is $50 a month, and {@code 5000d} is $50 a day. */
    String toWord() {
        return cents == 0 ? "" : cents + (period == Period.DAILY ? "d" : period == Period.WEEKLY ? "w" : "");
    }
}

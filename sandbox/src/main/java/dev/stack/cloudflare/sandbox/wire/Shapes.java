package dev.stack.cloudflare.sandbox.wire;

/** The shapes that most bodies are made of. */
public final class Shapes {
    public static final Shape TEXT = new Shape.Text(0, Integer.MAX_VALUE);
    public static final Shape NAME = new Shape.Text(1, Integer.MAX_VALUE);
    public static final Shape TEXTS = TEXT.list();
    public static final Shape FLAG = new Shape.Flag();
    public static final Shape COUNT = new Shape.Whole(0, Long.MAX_VALUE);
    public static final Shape POSITIVE_COUNT = new Shape.Whole(1, Long.MAX_VALUE);
    public static final Shape AMOUNT = new Shape.Amount();
    public static final Shape TIME = new Shape.Moment();

    private Shapes() {}
}

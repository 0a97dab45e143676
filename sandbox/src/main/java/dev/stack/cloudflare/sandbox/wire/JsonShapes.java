package dev.stack.cloudflare.sandbox.wire;

/** The shapes that most bodies are made of. */
public final class JsonShapes {
    public static final JsonShape TEXT = new JsonShape.Text(0, Integer.MAX_VALUE);
    public static final JsonShape NAME = new JsonShape.Text(1, Integer.MAX_VALUE);
    public static final JsonShape TEXTS = TEXT.list();
    public static final JsonShape FLAG = new JsonShape.Flag();
    public static final JsonShape COUNT = new JsonShape.Whole(0, Long.MAX_VALUE);
    public static final JsonShape POSITIVE_COUNT = new JsonShape.Whole(1, Long.MAX_VALUE);
    public static final JsonShape AMOUNT = new JsonShape.Amount();
    public static final JsonShape TIME = new JsonShape.Moment();

    private JsonShapes() {}
}

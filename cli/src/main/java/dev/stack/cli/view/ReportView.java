package dev.stack.cli.view;

import dev.stack.cloudflare.key.KeyEndpoint;
import dev.stack.core.reconcile.Outcome;
import java.time.Duration;
import java.util.List;

/** The progress and the result of an apply, as text. */
public final class ReportView {
    private static final int RESULT_WIDTH = "recreated ".length();

    private ReportView() {}

    public static Page progress(Outcome outcome, int ended, int total, int addressWidth) {
        int padding = String.valueOf(total).length() - String.valueOf(ended).length();
        String count = " ".repeat(padding) + ended + "/" + total;
        return describe(outcome, new Page().text(Style.FAINT, "  [" + count + "] "), addressWidth);
    }

    public static Page of(Report report) {
        Page page = new Page();
        if (!report.isComplete()) {
            page.line().line(Style.RED, "Incomplete: " + Wording.results(report.outcomes()) + ". Not done:");
            List<Outcome> undone = report.outcomes().stream()
                    .filter(outcome -> !outcome.isDone())
                    .toList();
            int width = Page.widest(undone, outcome -> outcome.change().address());
            undone.forEach(outcome -> describe(outcome, page.text("  "), width));
            return page.line("Finished changes are not rolled back. Run the command again to finish.");
        }
        if (!report.outcomes().isEmpty()) {
            String results = Wording.results(report.outcomes());
            page.line().line(Style.GREEN, "Done in " + seconds(report.took()) + ": " + results + ".");
        }
        if (!report.endpoints().isEmpty()) {
            explainCalls(report.endpoints(), page);
        }
        return page;
    }

    private static Page describe(Outcome outcome, Page page, int addressWidth) {
        Style style = switch (outcome.status()) {
            case DONE -> Style.GREEN;
            case FAILED -> Style.RED;
            case SKIPPED -> Style.YELLOW;
        };
        return page.cell(style, Wording.result(outcome), RESULT_WIDTH)
                .cell(Style.PLAIN, outcome.change().address(), addressWidth + 2)
                .line(Style.FAINT, outcome.detail().isEmpty() ? seconds(outcome.took()) : outcome.detail());
    }

    private static void explainCalls(List<KeyEndpoint> endpoints, Page page) {
        page.line().line(Style.BOLD, "Base URLs");
        int width = Page.widest(endpoints, KeyEndpoint::address);
        for (KeyEndpoint endpoint : endpoints) {
            page.text("  ").cell(Style.PLAIN, endpoint.address(), width + 2).text(Style.CYAN, endpoint.url());
            page.line(endpoint.needsAliasHeader() ? "  with the header cf-aig-byok-alias: " + endpoint.alias() : "");
        }
        explainHeaders(page);
    }

    /** For a run with {@code --sandbox} that has printed a gateway's URL. */
    public static Page sandboxUrls() {
        String warning = "URLs from --sandbox lead nowhere. Send a request with 'stack call MODEL --sandbox'."
                + " For URLs that answer, run 'stack sandbox serve' and apply to that.";
        return new Page().line(Style.YELLOW, warning);
    }

    /** Adds what an application must send, and must not, to have a stored key used. */
    public static Page explainHeaders(Page page) {
        return page.line()
                .line("Send the header 'cf-aig-authorization: Bearer <gateway token>'.")
                .line(
                        "Send no vendor key, not even an SDK's placeholder: the gateway would use it instead of the stored key.");
    }

    private static String seconds(Duration duration) {
        long tenths = Math.max(0, (duration.toMillis() + 50) / 100);
        return tenths / 10 + "." + tenths % 10 + "s";
    }
}

package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.doctor.Finding;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Words;
import java.util.List;

/** What the doctor found. */
public final class DoctorView {
    private static final int STATUS_WIDTH = 9;
    private static final int CHECK_WIDTH = 13;

    private DoctorView() {}

    public static Page text(String account, List<Finding> findings) {
        Page page = new Page().line(Style.BOLD, "Account " + account).line();
        for (Finding finding : findings) {
            Style style = switch (finding.status()) {
                case OK -> Style.GREEN;
                case WARNING -> Style.YELLOW;
                case FAILED -> Style.RED;
            };
            page.cell(style, Words.label(finding.status()), STATUS_WIDTH)
                    .cell(Style.PLAIN, finding.check(), CHECK_WIDTH)
                    .line(finding.detail());
        }
        String scope = "This checked read access only. An apply also needs Edit on AI Gateway and on Secrets Store.";
        return page.line().line(Style.FAINT, scope);
    }

    public static ObjectNode json(String account, List<Finding> findings) {
        ObjectNode json = JsonView.document().put("account", account);
        ArrayNode checks = json.putArray("checks");
        findings.forEach(finding -> checks.addObject()
                .put("name", finding.check())
                .put("status", Words.label(finding.status()))
                .put("detail", finding.detail()));
        return JsonView.withDiagnostics(json, diagnostics(findings));
    }

    public static List<Diagnostic> diagnostics(List<Finding> findings) {
        return findings.stream()
                .filter(finding -> finding.status() != Finding.Status.OK)
                .map(finding -> finding.status() == Finding.Status.FAILED
                        ? Diagnostic.error(finding.check() + ": " + finding.detail(), finding.remedy())
                        : Diagnostic.warning(finding.check() + ": " + finding.detail(), finding.remedy()))
                .toList();
    }
}

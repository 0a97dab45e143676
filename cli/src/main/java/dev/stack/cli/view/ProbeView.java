package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.probe.Probe.ProbeResult;
import dev.stack.core.value.Words;
import java.util.List;

/** Which way the open points fall. The text names nothing of the account, so that it can go into a bug report. */
public final class ProbeView {
    private ProbeView() {}

    public static Page text(List<ProbeResult> answers) {
        List<ProbeResult> told =
                answers.stream().filter(answer -> !answer.result().isNull()).toList();
        List<ProbeResult> surprises =
                told.stream().filter(ProbeResult::isSurprise).toList();
        Page page = new Page().table(answers, ProbeView::row);
        surprises.forEach(answer -> page.line()
                .line(Style.YELLOW, answer.name() + ": " + answer.result().asText())
                .line("  " + answer.detail()));
        String settled = told.size() + " of " + answers.size() + " points settled";
        return page.line()
                .line(Style.BOLD, settled + ", with " + Words.count(surprises.size(), "surprise") + ".")
                .line(Style.FAINT, "This report holds no id or secret, and can be pasted into a bug report.");
    }

    public static ObjectNode json(String account, List<ProbeResult> answers) {
        ObjectNode json = JsonView.document().put("account", account);
        ArrayNode probes = json.putArray("probes");
        answers.forEach(answer -> probes.addObject()
                .put("name", answer.name())
                .<ObjectNode>set("result", answer.result())
                .put("detail", answer.detail()));
        return json;
    }

    private static Row row(ProbeResult answer) {
        boolean unknown = answer.result().isNull();
        return new Row()
                .cell("POINT", answer.name())
                .cell("RESULT", unknown ? "unknown" : answer.result().asText())
                .cell("NOTE", unknown ? answer.detail() : answer.isSurprise() ? "a surprise; see below" : "as assumed");
    }
}

package dev.stack.cli.command.setup;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The errors and warnings of several stages, each told once, with the stages that have it. */
final class StageDiagnostics {
    private static final int MOST_ERRORS = 200;

    private record Finding(Diagnostic diagnostic, Set<String> stages) {}

    private final List<Finding> findings = new ArrayList<>();
    private final Map<String, Finding> byIdentity = new HashMap<>();
    private int errors;
    private int checked;
    private int valid;

    /** Returns whether there is room for the findings of another stage. */
    boolean add(String stage, List<Diagnostic> diagnostics) {
        checked++;
        valid += diagnostics.stream().anyMatch(Diagnostic::isError) ? 0 : 1;
        for (Diagnostic diagnostic : diagnostics) {
            String exact = diagnostic.position() + " " + diagnostic.headline();
            // A message may name the stage, as a gateway's default id does.
            String general = diagnostic.position() + "*"
                    + diagnostic.headline().replaceAll("(?<=[-_/'])" + stage + "(?=[-_'])", "");
            Finding finding = byIdentity.getOrDefault(exact, byIdentity.get(general));
            if (finding == null) {
                finding = new Finding(diagnostic, new LinkedHashSet<>());
                findings.add(finding);
                byIdentity.put(exact, finding);
                byIdentity.put(general, finding);
                errors += diagnostic.isError() ? 1 : 0;
            }
            finding.stages().add(stage);
        }
        return errors < MOST_ERRORS;
    }

    int validStages() {
        return valid;
    }

    /** Each names its stages, unless all of this many have it. */
    List<Diagnostic> among(int stages) {
        List<Diagnostic> all = new ArrayList<>();
        for (Finding finding : findings) {
            Diagnostic diagnostic = finding.diagnostic();
            all.add(finding.stages().size() == stages ? diagnostic : diagnostic.inStages(finding.stages()));
        }
        if (checked < stages) {
            all.add(Diagnostic.error(
                    "stopped after " + checked + " of " + stages + " stages", "Fix these errors and run again."));
        }
        return Diagnostics.inOrder(all);
    }
}

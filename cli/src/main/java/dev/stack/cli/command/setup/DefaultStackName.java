package dev.stack.cli.command.setup;

import dev.stack.cli.context.WorkingFolder;
import dev.stack.core.mark.Owner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Names a new stack after its place. Two stacks of one name would overwrite each other's keys. */
final class DefaultStackName {
    /** Folders that many projects have. */
    private static final Pattern COMMON =
            Pattern.compile("(?i)[._]?(?:infra|infrastructure|iac|ops|devops|deploy|deployment"
                    + "|stack|config|conf|cloud|cloudflare|cf|ai|llm|gateway|ai-gateway|key|secret|terraform|tf|platform|src|app"
                    + "|api|backend|server|web|worker|env|environment|dev|staging|prod|production|github|ci)s?");

    private DefaultStackName() {}

    /** The folder's path in its repository, or else its name; with the folders above while that says nothing. */
    static String of(Path folder) {
        List<String> words = new ArrayList<>();
        folder.forEach(part -> words.add(part.toString()));
        int depth = WorkingFolder.repositoryOf(folder).orElse(folder).getNameCount();
        int first = Math.max(0, Math.min(depth, words.size() - 1));
        while (first > 0 && words.subList(first, words.size()).stream().allMatch(COMMON.asMatchPredicate())) {
            first--;
        }
        String path = String.join("/", words.subList(first, words.size()));
        if (path.length() <= Owner.MAX_NAME_LENGTH && path.chars().allMatch(letter -> letter < 128)) {
            return Owner.nameLike("stack", path);
        }
        // What is cut off or cannot be spelt may be all that tells two paths apart.
        String digest = "-" + HexFormat.of().toHexDigits(path.hashCode());
        int room = Owner.MAX_NAME_LENGTH - digest.length();
        return Owner.nameLike("stack", path.substring(Math.max(0, path.length() - room))) + digest;
    }
}

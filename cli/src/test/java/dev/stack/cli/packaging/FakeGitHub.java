package dev.stack.cli.packaging;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.fixtures.Shell;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;

/** The few calls of GitHub's API that the pipelines make, for the real gh. Pull requests 2 and 7 are open. */
final class FakeGitHub implements AutoCloseable {
    /** Those of pull request 7. A comment's id is its index. */
    final List<String> comments = new CopyOnWriteArrayList<>();

    volatile String approvals = "[]";

    private final MockWebServer server = new MockWebServer();
    private final Shell repository;

    FakeGitHub(Shell repository) throws IOException {
        this.repository = repository;
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                String body = answer(request);
                return new MockResponse.Builder()
                        .code(body.isEmpty() ? 404 : 200)
                        .setHeader("Content-Type", "application/json")
                        .body(body)
                        .build();
            }
        });
        server.start(InetAddress.getByName("127.0.0.1"), 0);
    }

    /** A script that starts gh against this server. gh speaks plain HTTP to this one host name, and takes a proxy. */
    String wrapperOf(String gh) {
        return "GH_HOST=github.localhost HTTP_PROXY=http://127.0.0.1:%d exec '%s' \"$@\""
                .formatted(server.getPort(), gh);
    }

    private String answer(RecordedRequest request) {
        String path = request.getTarget().replaceAll(".*/repos/[^/]+/[^/]+/|\\?.*", "");
        return switch (request.getMethod() + " " + path.replaceFirst("(runs|comments)/\\d+", "$1/ID")) {
            case "GET actions/runs/ID/approvals" -> approvals;
            case "GET pulls" -> "[{\"number\": 2}, {\"number\": 7}]";
            case "GET git/ref/heads/main" ->
                "{\"object\": {\"sha\": \"%s\"}}"
                        .formatted(
                                repository.sh("git rev-parse origin/main").out().strip());
            case "GET issues/7/comments" -> listComments();
            case "POST issues/7/comments" -> {
                comments.add(textOf(request));
                yield "{}";
            }
            case "PATCH issues/comments/ID" -> {
                comments.set(Integer.parseInt(path.replaceAll("\\D", "")), textOf(request));
                yield "{}";
            }
            default -> "";
        };
    }

    private String listComments() {
        ArrayNode list = Json.array();
        for (String text : comments) {
            ObjectNode comment = Json.object().put("id", list.size()).put("body", text);
            comment.putObject("user").put("type", "Bot");
            list.add(comment);
        }
        return Json.compact(list);
    }

    private static String textOf(RecordedRequest request) {
        return Json.text(Json.parse(request.getBody().utf8()).orElseThrow(), "body");
    }

    @Override
    public void close() {
        server.close();
    }
}

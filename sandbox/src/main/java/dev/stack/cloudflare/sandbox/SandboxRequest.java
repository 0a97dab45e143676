package dev.stack.cloudflare.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.core.value.Json;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** An HTTP request; {@code target} is the raw path and query, and header names ignore case. */
@API(status = API.Status.STABLE)
public record SandboxRequest(String method, String target, Map<String, String> headers, String body) {
    public SandboxRequest {
        headers = ignoringCase(headers);
    }

    static Map<String, String> ignoringCase(Map<String, String> headers) {
        Map<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        copy.putAll(headers);
        return Collections.unmodifiableMap(copy);
    }

    /** A header's value, and "" where it is absent. */
    public String header(String name) {
        return headers.getOrDefault(name, "").strip();
    }

    /** The token in a header of the form {@code Bearer TOKEN}, and "" for any other form. */
    @API(status = API.Status.INTERNAL)
    public String bearer(String name) {
        String scheme = "Bearer ";
        String value = header(name);
        return value.regionMatches(true, 0, scheme, 0, scheme.length())
                ? value.substring(scheme.length()).strip()
                : "";
    }

    @API(status = API.Status.INTERNAL)
    public boolean isWrite() {
        return !method.equals("GET") && !method.equals("HEAD");
    }

    @API(status = API.Status.INTERNAL)
    public boolean declaresJson() {
        return header("Content-Type").split(";", 2)[0].strip().equalsIgnoreCase("application/json");
    }

    /** The body, and a missing node where it is not JSON. */
    @API(status = API.Status.INTERNAL)
    public JsonNode json() {
        return Json.parse(body).orElse(MissingNode.getInstance());
    }

    @API(status = API.Status.INTERNAL)
    public SandboxRequest without(String header) {
        Map<String, String> rest = new HashMap<>(headers);
        rest.keySet().removeIf(header::equalsIgnoreCase);
        return new SandboxRequest(method, target, rest, body);
    }

    @Override
    public String toString() {
        return method + " " + target.split("\\?", 2)[0];
    }
}

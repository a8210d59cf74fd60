package dev.highwater.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.cli.release.Installation.Server;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletionException;

/** A release's {@code requests.txt}. Each line is a server, a method (for OCPP a protocol), a path and any body. */
record Requests(List<Request> all) {
    record Request(Server server, String method, String path, String body) {
        @Override
        public String toString() {
            return server.name().toLowerCase(Locale.ROOT) + " " + method + " " + path;
        }
    }

    static Requests of(Release release) throws IOException {
        return new Requests(Files.readAllLines(release.requests()).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> (line + " ").split(" +", 4))
                .map(words -> new Request(
                        Server.valueOf(words[0].toUpperCase(Locale.ROOT)), words[1], words[2], words[3].strip()))
                .toList());
    }

    /** Sends them in order. Gives a line for each one's status, and one for each field of its answer. */
    List<String> answersOf(Installation installation) throws IOException, InterruptedException {
        List<String> lines = new ArrayList<>();
        for (Request request : all) {
            answerTo(request, installation).forEach(fact -> lines.add(request + " " + fact));
        }
        return lines;
    }

    /** The operations of an OpenAPI document that no request calls. */
    List<String> missingFrom(JsonNode openApi) {
        List<String> missing = new ArrayList<>();
        openApi.path("paths")
                .properties()
                .forEach(route -> route.getValue().properties().forEach(operation -> {
                    String name = "http " + operation.getKey().toUpperCase(Locale.ROOT) + " " + route.getKey();
                    String pattern = name.replaceAll("\\{\\w+}", "[^/]+") + "(\\?.*)?";
                    if (operation.getValue().has("responses")
                            && all.stream()
                                    .noneMatch(request -> request.toString().matches(pattern))) {
                        missing.add(name);
                    }
                }));
        return missing;
    }

    private static List<String> answerTo(Request request, Installation installation)
            throws IOException, InterruptedException {
        if (request.server() == Server.OCPP) {
            try (ChargePoint charger =
                    new ChargePoint(installation.address(Server.OCPP, request.path()), request.method())) {
                charger.call("Heartbeat", "{}");
                return List.of("succeeds");
            } catch (CompletionException e) {
                return List.of("fails: " + e.getCause());
            }
        }
        HttpResponse<String> answer =
                installation.send(request.server(), request.method(), request.path(), request.body());
        if (answer.statusCode() / 100 != 2) {
            return List.of("fails: " + answer.statusCode() + " " + answer.body());
        }
        List<String> facts = new ArrayList<>(List.of("succeeds with " + answer.statusCode()));
        if (answer.body().startsWith("{")) {
            Json.parse(answer.body()).fieldNames().forEachRemaining(field -> facts.add("gives " + field));
        }
        return facts;
    }
}

package dev.highwater.embedded;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;

/**
 * One node of a KRaft cluster on loopback, in which every node is both broker and controller.
 *
 * @param clusterId used only when {@code directory} is new
 * @param nodeId counted from 1
 * @param controllerPorts of every node, in the order of their ids
 */
public record BrokerSpec(Path directory, String clusterId, int nodeId, int port, List<Integer> controllerPorts) {
    static final String CONTROLLER_LISTENER = "CONTROLLER";

    /** A cluster of one. Port 0 picks a free one. */
    public static BrokerSpec single(Path directory, int port) {
        return new BrokerSpec(
                directory, Uuid.randomUuid().toString(), 1, port == 0 ? Ports.free() : port, List.of(Ports.free()));
    }

    /** The nodes of a new cluster on free ports. None finishes starting until most have begun, so start them at once. */
    public static List<BrokerSpec> cluster(Path directory, int nodes) {
        String clusterId = Uuid.randomUuid().toString();
        List<Integer> controllerPorts =
                Stream.generate(Ports::free).limit(nodes).toList();
        return IntStream.rangeClosed(1, nodes)
                .mapToObj(id ->
                        new BrokerSpec(directory.resolve("node-" + id), clusterId, id, Ports.free(), controllerPorts))
                .toList();
    }

    /** The inverse of {@link #toArguments()}. */
    static BrokerSpec fromArguments(List<String> arguments) {
        List<Integer> numbers = arguments.stream().skip(2).map(Integer::valueOf).toList();
        return new BrokerSpec(
                Path.of(arguments.get(0)),
                arguments.get(1),
                numbers.get(0),
                numbers.get(1),
                numbers.subList(2, numbers.size()));
    }

    /** The arguments with which {@link EmbeddedBroker#main} runs this node. */
    public List<String> toArguments() {
        return Stream.concat(Stream.of(directory, clusterId, nodeId, port), controllerPorts.stream())
                .map(String::valueOf)
                .toList();
    }

    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    Map<String, String> serverProperties() {
        int nodes = controllerPorts.size();
        String replicas = String.valueOf(Math.min(3, nodes));
        String inSync = nodes >= 3 ? "2" : "1";
        Map<String, String> server = new HashMap<>();
        server.put("process.roles", "broker,controller");
        server.put("node.id", String.valueOf(nodeId));
        server.put("log.dirs", directory.toAbsolutePath().toString());
        server.put("listeners", "PLAINTEXT://" + address() + "," + CONTROLLER_LISTENER + "://" + controller(nodeId));
        server.put("controller.listener.names", CONTROLLER_LISTENER);
        server.put(
                "controller.quorum.voters",
                IntStream.rangeClosed(1, nodes)
                        .mapToObj(id -> id + "@" + controller(id))
                        .collect(Collectors.joining(",")));
        server.put("auto.create.topics.enable", "false");
        server.put("default.replication.factor", replicas);
        server.put("min.insync.replicas", inSync);
        server.put("offsets.topic.replication.factor", replicas);
        server.put("offsets.topic.num.partitions", String.valueOf(nodes));
        for (String log : List.of("transaction.state.log", "share.coordinator.state.topic")) {
            server.put(log + ".replication.factor", replicas);
            server.put(log + ".min.isr", inSync);
            server.put(log + ".num.partitions", String.valueOf(nodes));
        }
        // Every transaction adds to these two. Their open segments are never compacted, and are read at each start.
        server.put("offsets.topic.segment.bytes", String.valueOf(4 << 20));
        server.put("transaction.state.log.segment.bytes", String.valueOf(4 << 20));
        server.put("group.initial.rebalance.delay.ms", "0");
        // Starting and stopping each wait for a heartbeat or two.
        server.put("broker.heartbeat.interval.ms", "500");
        if (nodes > 1) {
            // The last nodes to stop have no quorum to hand their partitions to, and would wait minutes for one.
            server.put("controlled.shutdown.enable", "false");
        }
        server.put("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
        server.put("num.network.threads", "2");
        server.put("num.io.threads", "4");
        return server;
    }

    private String controller(int id) {
        return Ports.LOOPBACK + ":" + controllerPorts.get(id - 1);
    }
}

package dev.highwater.cli.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.cli.Checkout;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Everything in {@code k8s/}, the optional manifests too. */
record Manifests(List<HasMetadata> resources, JsonNode kustomization) {
    static final Path DIRECTORY = Checkout.ROOT.resolve("k8s");

    /** The Secret {@code highwater}, with the keys that docs/deployment.md has the operator create. */
    static final Map<String, String> SECRET = Map.of(
            "http-token", "a-token-that-may-write",
            "http-read-token", "a-token-that-may-read",
            "driver-key", "a-key-for-the-pseudonyms-of-drivers");

    static Manifests read() throws IOException {
        KubernetesSerialization parser = new KubernetesSerialization();
        List<HasMetadata> resources = new ArrayList<>();
        for (Path file : Checkout.filesUnder(DIRECTORY)) {
            if (file.getParent().equals(DIRECTORY) && !file.endsWith("kustomization.yaml")) {
                for (String document : Files.readString(file).split("(?m)^---$", -1)) {
                    resources.add(parser.unmarshal(document));
                }
            }
        }
        return new Manifests(resources, ComposeFile.yaml(Files.readString(DIRECTORY.resolve("kustomization.yaml"))));
    }

    /** By the name of their workload. */
    Map<String, PodTemplateSpec> pods() {
        Map<String, PodTemplateSpec> pods = new TreeMap<>();
        for (HasMetadata resource : resources) {
            if (resource instanceof StatefulSet set) {
                pods.put(set.getMetadata().getName(), set.getSpec().getTemplate());
            } else if (resource instanceof Deployment deployment) {
                pods.put(
                        deployment.getMetadata().getName(), deployment.getSpec().getTemplate());
            }
        }
        return pods;
    }

    /** One pod of a workload. {@code kafkaSecret} holds the files of the Secret {@code highwater-kafka}. */
    Container container(String workload, int ordinal, Path kafkaSecret) {
        PodSpec pod = pods().get(workload).getSpec();
        var container = pod.getContainers().get(0);
        Map<String, String> environment = new HashMap<>();
        container.getEnvFrom().stream()
                .filter(source -> source.getConfigMapRef() != null)
                .flatMap(source -> generated(source.getConfigMapRef().getName())
                        .path("literals")
                        .valueStream())
                .map(literal -> literal.asText().split("=", 2))
                .forEach(pair -> environment.put(pair[0], pair[1]));
        container
                .getEnv()
                .forEach(variable -> environment.put(variable.getName(), value(variable, workload + "-" + ordinal)));
        Map<String, Path> mounts = new HashMap<>();
        for (var mount : container.getVolumeMounts()) {
            for (Volume volume : pod.getVolumes()) {
                if (volume.getName().equals(mount.getName()) && volume.getSecret() != null) {
                    mounts.put(mount.getMountPath(), kafkaSecret);
                } else if (volume.getName().equals(mount.getName()) && volume.getConfigMap() != null) {
                    String file = generated(volume.getConfigMap().getName())
                            .path("files")
                            .get(0)
                            .asText();
                    mounts.put(mount.getMountPath(), DIRECTORY.resolve(file).getParent());
                }
            }
        }
        return new Container(container.getArgs(), environment, mounts);
    }

    private JsonNode generated(String configMap) {
        return kustomization
                .path("configMapGenerator")
                .valueStream()
                .filter(generator -> generator.path("name").asText().equals(configMap))
                .findFirst()
                .orElseThrow();
    }

    private static String value(EnvVar variable, String podName) {
        if (variable.getValueFrom() == null) {
            return variable.getValue();
        }
        return Objects.requireNonNull(
                variable.getValueFrom().getSecretKeyRef() != null
                        ? SECRET.get(variable.getValueFrom().getSecretKeyRef().getKey())
                        : Map.of("metadata.name", podName)
                                .get(variable.getValueFrom().getFieldRef().getFieldPath()));
    }
}

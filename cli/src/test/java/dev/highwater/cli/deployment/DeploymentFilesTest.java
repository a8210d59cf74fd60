package dev.highwater.cli.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.cli.Checkout;
import dev.highwater.cli.Highwater;
import dev.highwater.cli.Invocation;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What can be known of the Dockerfile, Compose file and manifests without running them. */
class DeploymentFilesTest {
    private static Dockerfile image;
    private static ComposeFile compose;
    private static Manifests manifests;

    @BeforeAll
    static void readFiles() throws IOException {
        image = Dockerfile.read();
        compose = ComposeFile.read();
        manifests = Manifests.read();
    }

    @Test
    void shouldUseOnlyFieldsThatKubernetesHas() throws IllegalAccessException {
        assertThat(manifests.resources()).hasSizeGreaterThan(5);
        assertThat(unknownFields(manifests.resources())).isEmpty();
    }

    @Test
    void shouldSelectPodsAndPortsThatExist() {
        manifests.resources().forEach(resource -> {
            if (resource instanceof Service service) {
                assertThat(manifests.pods().values())
                        .filteredOn(pod -> pod.getMetadata()
                                .getLabels()
                                .equals(service.getSpec().getSelector()))
                        .flatMap(pod -> pod.getSpec().getContainers().get(0).getPorts())
                        .extracting("name")
                        .contains(service.getSpec()
                                .getPorts()
                                .get(0)
                                .getTargetPort()
                                .getStrVal());
            } else if (resource instanceof PodDisruptionBudget budget) {
                assertThat(manifests.pods().values())
                        .map(pod -> pod.getMetadata().getLabels())
                        .contains(budget.getSpec().getSelector().getMatchLabels());
            }
        });
    }

    /** A variable that no option reads would be ignored without a word. */
    @Test
    void shouldSetOnlyVariablesThatRunReadsAndAlwaysAToken() {
        List<Container> containers =
                new ArrayList<>(List.of(compose.container("controller"), compose.container("gateway")));
        manifests.pods().keySet().forEach(name -> containers.add(manifests.container(name, 0, Path.of("unused"))));

        for (Container container : containers) {
            Map<String, String> environment = new HashMap<>(image.environment());
            environment.putAll(container.environment());
            environment.remove("JAVA_OPTS");
            var run = Highwater.commandLine(environment)
                    .parseArgs(container.arguments().toArray(String[]::new))
                    .subcommand()
                    .commandSpec();

            assertThat(environment).containsKey("HIGHWATER_HTTP_READ_TOKEN");
            assertThat(environment.keySet())
                    .map(name ->
                            name.replace("HIGHWATER_", "--").replace('_', '-').toLowerCase(Locale.ROOT))
                    .isSubsetOf(run.optionsMap().keySet());
        }
    }

    @Test
    void shouldMountFilesThatExistAndPublishPortsOnLoopbackOnly() {
        compose.services().forEachEntry((name, service) -> {
            assertThat(compose.container(name).mounts().values())
                    .allSatisfy(path -> assertThat(path).exists());
            assertThat(service.path("ports"))
                    .allSatisfy(port -> assertThat(port.asText()).startsWith("127.0.0.1:"));
        });
    }

    @Test
    void shouldRunThisVersionAsAUserWhoIsNotRoot() {
        String version = Invocation.of(Map.of(), "--version").out().strip().replace("highwater ", "");

        assertThat(compose.services().at("/controller/image").asText()).isEqualTo("highwater:" + version);
        assertThat(manifests.kustomization().at("/images/0/newTag").asText()).isEqualTo(version);
        assertThat(image.all("USER")).containsExactly("10001:10001");
        assertThat(manifests.pods().values())
                .allSatisfy(pod -> assertThat(pod.getSpec().getSecurityContext().getRunAsUser())
                        .isEqualTo(10_001));
    }

    @Test
    void shouldHavePrometheusScrapeEveryServingProcessWithItsToken() throws IOException {
        JsonNode config = ComposeFile.yaml(Files.readString(Checkout.ROOT.resolve("deploy/prometheus/prometheus.yml")));
        Container prometheus = compose.container("prometheus");

        assertThat(config.at("/scrape_configs/0/static_configs/0/targets"))
                .map(JsonNode::asText)
                .containsExactly("controller:8080", "gateway:8080");
        assertThat(prometheus.arguments().get(0))
                .contains(">"
                        + config.at("/scrape_configs/0/authorization/credentials_file")
                                .asText());
        assertThat(prometheus.environment().get("READ_TOKEN"))
                .isEqualTo(compose.container("gateway").environment().get("HIGHWATER_HTTP_READ_TOKEN"));
    }

    /** The model classes keep what they do not know in a map. */
    private static List<Object> unknownFields(Object node) throws IllegalAccessException {
        List<Object> unknown = new ArrayList<>();
        if (node instanceof Collection<?> items) {
            for (Object item : items) {
                unknown.addAll(unknownFields(item));
            }
        } else if (node instanceof KubernetesResource) {
            for (Field field : node.getClass().getDeclaredFields()) {
                field.setAccessible(true);
                unknown.addAll(
                        field.getName().equals("additionalProperties")
                                ? ((Map<?, ?>) field.get(node)).keySet()
                                : unknownFields(field.get(node)));
            }
        }
        return unknown;
    }
}

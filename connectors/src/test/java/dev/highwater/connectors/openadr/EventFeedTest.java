package dev.highwater.connectors.openadr;

import static dev.highwater.connectors.openadr.Events.LIMIT;
import static dev.highwater.connectors.openadr.Events.at;
import static dev.highwater.connectors.openadr.Events.event;
import static dev.highwater.connectors.openadr.Events.with;
import static dev.highwater.connectors.openadr.StandInVtn.CREDENTIALS;
import static dev.highwater.connectors.openadr.StandInVtn.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.testkit.TestCertificate;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventFeedTest {
    private final StandInVtn vtn = new StandInVtn(OpenAdrVersion.V3_1);
    private Instant now = at("09:00");
    private final EventFeed feed = feed(vtn, CREDENTIALS, ClientTls.DEFAULT);

    @AfterEach
    void stop() {
        vtn.close();
    }

    @ParameterizedTest
    @EnumSource
    void shouldFindTheVersionAndTheTokenServerAndReadEveryPage(OpenAdrVersion version) throws Exception {
        try (StandInVtn server = new StandInVtn(version)) {
            fill(server, 100);
            EventFeed.Listing listing =
                    feed(server, CREDENTIALS, ClientTls.DEFAULT).poll(Set.of());
            assertThat(listing.vtn().version()).isEqualTo(version);
            assertThat(listing.events()).hasSize(100);
        }
    }

    @Test
    void shouldAskForEachTargetAndGatherThemAgain() throws Exception {
        vtn.put(with(event("e", LIMIT, "10:00", "PT1H", 50), "targets: ['a & b', 'c', 'not ours']"));
        assertThat(feed.poll(Set.of()).events()).isEmpty();
        assertThat(feed.poll(Set.of("a & b", "c")).events().get(0).targets()).containsExactlyInAnyOrder("a & b", "c");
    }

    @Test
    void shouldReadOnlyTheProgramsNamedAndCallWithoutATokenIfItHasNoCredentials() throws Exception {
        vtn.interference = context -> context.header("Authorization") == null
                && context.path().endsWith("/events")
                && send(context, 200, "[{\"id\": \"" + context.queryParam("programID") + "\"}]");
        VenSettings settings = new VenSettings(
                vtn.url(),
                OpenAdrVersion.V3_0,
                null,
                ClientTls.DEFAULT,
                "ven-1",
                "vtn",
                List.of("p1", "p2"),
                Set.of(),
                null,
                Duration.ofSeconds(1));
        assertThat(new EventFeed(settings, () -> now).poll(Set.of()).ids()).containsExactly("p1", "p2");
    }

    @Test
    void shouldKeepATokenRenewItEarlyAndRenewItOnceWhenRefused() throws Exception {
        feed.poll(Set.of());
        feed.poll(Set.of());
        assertThat(vtn.tokensIssued).hasValue(1);
        now = now.plus(Duration.ofMinutes(55));
        feed.poll(Set.of());
        assertThat(vtn.tokensIssued).hasValue(2);
        vtn.revokeToken();
        feed.poll(Set.of());
        assertThat(vtn.tokensIssued).hasValue(4);
        vtn.interference = context -> context.path().endsWith("/events") && send(context, 403, "{}");
        assertThatThrownBy(() -> feed.poll(Set.of())).hasMessageContaining("403");
        assertThat(vtn.tokensIssued).hasValue(5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "500 | {} | answered 500",
                "302 | | answered 302",
                "200 | <html>maintenance</html> | not answer with a JSON array",
                "200 | [{\"id\": \"e\"} | not answer with a JSON array",
                "204 | | not answer with a JSON array"
            })
    void shouldFailTheWholePollWhenALaterPageFails(int status, String body, String why) {
        fill(vtn, 51);
        vtn.interference =
                context -> "50".equals(context.queryParam("skip")) && send(context, status, body == null ? "" : body);
        assertThatThrownBy(() -> feed.poll(Set.of()))
                .isInstanceOf(VtnException.class)
                .hasMessageContaining(why);
    }

    @Test
    void shouldNotLoseAnEventThatADeletionShiftsBetweenPages() throws Exception {
        fill(vtn, 60);
        feed.poll(Set.of());
        vtn.afterwards = context -> vtn.events.remove("e100");
        assertThat(feed.poll(Set.of()).ids()).contains("e150");
    }

    @Test
    void shouldNotMistakeAServerThatIsRestartingForVersion30() throws Exception {
        vtn.put(with(event("e", LIMIT, "10:00", "PT1H", 50), "targets: ['a']"));
        feed.poll(Set.of("a"));
        vtn.interference = context -> send(context, 404, "");
        assertThatThrownBy(() -> feed.poll(Set.of("a"))).isInstanceOf(VtnException.class);
        vtn.interference = context -> context.path().endsWith("/auth/server") && send(context, 404, "");
        assertThat(feed.poll(Set.of("a")).ids()).containsExactly("e");
    }

    @Test
    void shouldGiveUpOnAServerThatIgnoresSkipOrAnswersWithoutBounds() {
        vtn.interference =
                context -> context.path().endsWith("/events") && send(context, 200, "[{}" + ",{}".repeat(49) + "]");
        assertThatThrownBy(() -> feed.poll(Set.of())).hasMessageContaining("ignores skip");
        vtn.interference = context -> send(context, 200, " ".repeat(JsonCalls.MAX_ANSWER_BYTES + 1));
        assertThatThrownBy(() -> feed.poll(Set.of())).hasMessageContaining("over 16777216 bytes");
    }

    @Test
    void shouldTakeMissingUnitsFromTheProgramAndSetAsideOnlyTheUnreadableEvent() throws Exception {
        with(vtn.program, "payloadDescriptors: [{payloadType: 'PRICE', units: 'MWH', currency: 'EUR'}]");
        vtn.put(event("good", "PRICE", "10:00", "PT1H", 80));
        vtn.put(event("bad", LIMIT, "10:00", "an hour", 50));
        EventFeed.Listing listing = feed.poll(Set.of());
        assertThat(listing.events().get(0).units()).containsEntry("PRICE", new Event.Units("MWH", "EUR"));
        assertThat(listing.unreadable()).containsEntry("bad", "duration: 'an hour' is not a duration like PT1H");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://vtn.invalid/oadr",
                "https://user:hunter2@vtn.invalid",
                "vtn.invalid",
                "https://vtn.invalid/?a=hunter2"
            })
    void shouldRefuseAnAddressThatWouldExposeCredentials(String url) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Events.settings(URI.create(url), CREDENTIALS, ClientTls.DEFAULT, Set.of()))
                .withMessageNotContaining("hunter2");
    }

    @Test
    void shouldSpeakTlsOnlyToATrustedServerAndNeverStepDownForTheToken(@TempDir Path directory) throws Exception {
        TestCertificate certificate = TestCertificate.createIn(directory);
        try (StandInVtn secure = new StandInVtn(
                OpenAdrVersion.V3_1, ClientTls.DEFAULT.identifiedBy(certificate.store(), TestCertificate.PASSWORD))) {
            fill(secure, 1);
            ClientTls trusting = ClientTls.DEFAULT.trusting(certificate.pem());
            assertThat(feed(secure, CREDENTIALS, trusting).poll(Set.of()).events())
                    .hasSize(1);
            assertThatThrownBy(
                            () -> feed(secure, CREDENTIALS, ClientTls.DEFAULT).poll(Set.of()))
                    .hasMessageContaining("SSLHandshake");

            secure.interference =
                    context -> send(context, 200, Events.json("{tokenURL: '%sissuer/token'}".formatted(vtn.url())));
            assertThatThrownBy(() -> feed(secure, CREDENTIALS, trusting).poll(Set.of()))
                    .hasMessageContaining("tokenURL is refused");
            assertThat(vtn.tokensIssued).hasValue(0);
        }
    }

    private static void fill(StandInVtn server, int count) {
        for (int i = 0; i < count; i++) {
            server.put(event("e" + (100 + i), "SIMPLE", "10:00", "PT1H", 1));
        }
    }

    private EventFeed feed(StandInVtn server, VenSettings.Credentials credentials, ClientTls tls) {
        return new EventFeed(Events.settings(server.url(), credentials, tls, Set.of()), () -> now);
    }
}

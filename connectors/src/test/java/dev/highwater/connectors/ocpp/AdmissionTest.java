package dev.highwater.connectors.ocpp;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.highwater.avro.ChargerConfig;
import dev.highwater.connectors.bridge.LoggedLines;
import dev.highwater.connectors.ocpp.access.Admission;
import dev.highwater.connectors.ocpp.access.PasswordHash;
import dev.highwater.connectors.ocpp.access.Refusal;
import dev.highwater.connectors.ocpp.fleet.Fleet;
import dev.highwater.testkit.TestCertificate;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Who gets in. */
class AdmissionTest extends GatewayFixture {
    private static final String PASSWORD = "00ff10a0b0c0d0e0f00102030405060708090a0b";

    /** The HTTP status of the handshake. */
    private int knock(String path, String... header) {
        try {
            scripted()
                    .connect(
                            url(path),
                            handshake -> (header.length == 0 ? handshake : handshake.header(header[0], header[1]))
                                    .subprotocols(V16));
            return 101;
        } catch (CompletionException e) {
            return ((WebSocketHandshakeException) e.getCause()).getResponse().statusCode();
        }
    }

    private int login(String user, byte[] password) {
        byte[] name = (user + ":").getBytes(UTF_8);
        byte[] credentials = Arrays.copyOf(name, name.length + password.length);
        System.arraycopy(password, 0, credentials, name.length, password.length);
        return knock("CP1", "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
    }

    @Test
    void shouldAdmitOnlyChargersThatASiteLists() {
        log.append(site("lot", cp1, charger("bay 2+3")));

        assertThat(List.of(knock("CP1"), knock("/CP1"), knock("bay%202+3"))).containsOnly(101);
        assertThat(List.of(knock("CP9"), knock(""), knock("other/CP1"))).containsOnly(404);
        assertThat(count("refusals", "reason", "unknown_charger")).isEqualTo(2);
    }

    @Test
    void shouldNeedTheSiteInTheAddressWhenTwoListTheSameId() {
        log.append(site("lot", cp1));
        log.append(site("depot", cp1));

        assertThat(knock("CP1")).isEqualTo(409);
        assertThat(knock("depot/CP1")).isEqualTo(101);

        until(() -> !telemetry().isEmpty());
        assertThat(latest().getSiteId()).isEqualTo("depot");
    }

    @Test
    void shouldCheckThePasswordAsTextOrAsTheBytesThatItSpells() {
        cp1.setPasswordHash(PasswordHash.of(PASSWORD).text());

        assertThat(login("CP1", PASSWORD.getBytes(UTF_8))).isEqualTo(101);
        assertThat(login("CP1", HexFormat.of().parseHex(PASSWORD))).isEqualTo(101);
        assertThat(List.of(
                        knock("CP1"),
                        login("CP1", "not the password at all".getBytes(UTF_8)),
                        login("CP1", new byte[0]),
                        login("CP2", PASSWORD.getBytes(UTF_8)),
                        knock("CP1", "Authorization", "Basic !!")))
                .containsOnly(401);
    }

    @Test
    void shouldKeepPasswordsAndTagsOutOfTheLog() {
        log.append(site(
                "lot",
                cp1,
                ChargerConfig.newBuilder(cp1)
                        .setChargerId("CP2")
                        .setPasswordHash(PasswordHash.of(PASSWORD).text())
                        .build()));
        String guess = Base64.getEncoder().encodeToString("CP2:a-wrong-password".getBytes(UTF_8));
        try (LoggedLines logged = new LoggedLines(OcppGateway.class.getPackage())) {
            knock("CP2", "Authorization", "Basic " + guess);
            ScriptedCharger charger = boot(V16);
            charger.write("[2,TAG-1");
            start(charger);

            assertThat(logged.text())
                    .contains("Refused /ocpp/CP2", "is not JSON")
                    .doesNotContain("TAG-1", guess, "a-wrong-password", "pbkdf2");
        }
    }

    @Test
    void shouldShutOutAPasswordThatHasBeenChanged() {
        cp1.setPasswordHash(PasswordHash.of(PASSWORD).text());
        assertThat(login("CP1", PASSWORD.getBytes(UTF_8))).isEqualTo(101);
        ChargerConfig changed = charger("CP1");
        changed.setPasswordHash(PasswordHash.of(PasswordHash.randomPassword()).text());

        log.append(site("lot", changed));

        assertThat(login("CP1", PASSWORD.getBytes(UTF_8))).isEqualTo(401);
    }

    @Test
    void shouldLetNobodyInByAHashThatItCannotRead() {
        cp1.setPasswordHash("pbkdf2-sha256:999999999:00:00");

        assertThat(login("CP1", PASSWORD.getBytes(UTF_8))).isEqualTo(401);
        assertThat(count("refusals", "reason", "bad_password_hash")).isEqualTo(1);
    }

    @Test
    void shouldNeedAnExplicitOptionForChargersWithoutAPasswordOffLoopback() {
        Fleet fleet = new Fleet(new MemoryBackbone(log));
        fleet.onSite("lot", site("lot", cp1));
        Admission.Knock knock = new Admission.Knock(null, "CP1", null, null);

        assertThat(new Admission(fleet, false, false, Runnable::run).decide(knock))
                .isCompletedWithValue(new Admission.Refused(Refusal.NO_PASSWORD_SET));
        assertThat(new Admission(fleet, false, true, Runnable::run)
                        .decide(knock)
                        .join())
                .isInstanceOf(Admission.Admitted.class);
    }

    @Test
    void shouldNotLetOneChargersGuessesFillTheQueueForHashing() {
        ChargerConfig cp2 = charger("CP2");
        cp1.setPasswordHash(PasswordHash.of(PASSWORD).text());
        cp2.setPasswordHash(cp1.getPasswordHash());
        Fleet fleet = new Fleet(new MemoryBackbone(log));
        fleet.onSite("lot", site("lot", cp1, cp2));
        List<Runnable> queue = new ArrayList<>();
        Admission admission = new Admission(fleet, true, false, queue::add);

        List<CompletableFuture<Admission.Verdict>> verdicts = IntStream.rangeClosed(0, 100)
                .mapToObj(attempt -> attempt < 100 ? "CP1" : "CP2")
                .map(id -> admission.decide(new Admission.Knock(
                        null,
                        id,
                        "Basic " + Base64.getEncoder().encodeToString((id + ":" + PASSWORD).getBytes(UTF_8)),
                        null)))
                .toList();

        assertThat(queue).hasSize(5);
        queue.get(4).run();
        assertThat(verdicts.get(100).join()).isInstanceOf(Admission.Admitted.class);
        String header = "Basic " + Base64.getEncoder().encodeToString(("CP2:" + PASSWORD).getBytes(UTF_8));
        assertThat(admission.decide(new Admission.Knock(null, "CP2", header, null)))
                .as("a return needs no hashing")
                .isCompletedWithValueMatching(Admission.Admitted.class::isInstance);
    }

    @Test
    void shouldKeepForeignWebPagesFromPosingAsAChargerWithoutAPassword() {
        assertThat(knock("CP1", "Origin", "https://page.example")).isEqualTo(403);
        assertThat(knock("CP1", "Origin", "http://localhost:3000")).isEqualTo(101);
    }

    @Test
    void shouldPickTheChargersFirstKnownSubprotocolAndCloseWithoutOne() {
        ScriptedCharger modern = scripted().connect(url("CP1"), offer -> offer.subprotocols("ocpp2.1", V201, V16));
        ScriptedCharger ancient = scripted().connect(url("CP1"), offer -> offer.subprotocols("ocpp1.5"));

        assertThat(modern.subprotocol()).isEqualTo(V201);
        assertThat(ancient.subprotocol()).isEmpty();
        assertThat(ancient.closed.join()).isEqualTo(1002);
    }

    @Test
    void shouldAuthorizeOnlyTheTagsInAFileAsItChanges() throws IOException {
        Path file = Files.writeString(temp.resolve("tags.txt"), "\uFEFF04a1b2  # Van 1\r\n\r\n# none\r\n");
        settings.allowedTags(file);
        ScriptedCharger charger = boot(V16);

        assertThat(verdict(charger, "04A1B2")).isEqualTo("Accepted");
        assertThat(verdict(charger, "NEW")).isEqualTo("Invalid");
        Files.writeString(file, "new\r\n", UTF_16);

        until(() -> verdict(charger, "NEW").equals("Accepted"));
        assertThat(verdict(charger, "04A1B2")).isEqualTo("Invalid");
    }

    private static String verdict(ScriptedCharger charger, String tag) {
        return charger.call("Authorize", "{idTag:'" + tag + "'}")
                .at("/idTagInfo/status")
                .asText();
    }

    @Test
    void shouldSpeakTlsWhenGivenAKeystore() throws Exception {
        TestCertificate certificate = TestCertificate.createIn(temp);
        Path keystore = certificate.store();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> settings.tls(keystore, "wrong"))
                .withMessageContaining(keystore.toString());
        settings.tls(keystore, TestCertificate.PASSWORD);
        ScriptedCharger charger = scripted();
        charger.http = HttpClient.newBuilder().sslContext(certificate.context()).build();

        assertThat(boot(charger, V16).profiles()).hasSize(1);
        assertThat(gateway().url()).hasScheme("wss");
    }
}

package dev.highwater.connectors.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A self-signed certificate for 127.0.0.1 and no other name, as a key store and as a PEM file. */
public record TestCertificate(Path keyStore, Path pem) {
    public static final String PASSWORD = "test-only";

    public static TestCertificate in(Path directory)
            throws IOException, InterruptedException, GeneralSecurityException {
        Path keyStore = directory.resolve("identity.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
        command.addAll(List.of("-genkeypair -alias key -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")));
        command.addAll(List.of("-storepass", PASSWORD, "-keystore", keyStore.toString()));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        assertThat(keytool.waitFor()).isZero();
        byte[] certificate = KeyStore.getInstance(keyStore.toFile(), PASSWORD.toCharArray())
                .getCertificate("key")
                .getEncoded();
        String pem = "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
                .formatted(Base64.getMimeEncoder().encodeToString(certificate));
        return new TestCertificate(keyStore, Files.writeString(directory.resolve("ca.pem"), pem));
    }
}

package dev.stack.cloudflare.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The entries of the {@code cacerts} file in stack's own runtime, not yet parsed. Java parses all of its 140 or so
 * certificates at every start, which takes as long as a handshake, and a chain needs one or two of them.
 *
 * @param entries the DER of each certificate, with one character for each byte so that it can be searched
 */
record BundledAuthorities(List<String> entries) {
    private static final long JKS_VERSION_2 = 0xfeedfeed_00000002L;
    private static final int TRUSTED_CERTIFICATE = 2;
    private static final int DIGEST_BYTES = 20;

    /**
     * Empty unless this file is certain to be the one that Java would read. A Java of the system may be patched to read
     * another, and the linked runtime is the only place where this class is in the module {@code dev.stack}.
     */
    static Optional<BundledAuthorities> ofThisRuntime() {
        Path folder = Path.of(System.getProperty("java.home"), "lib", "security");
        boolean replaced = Files.exists(folder.resolve("jssecacerts"))
                || Stream.of("", "Type", "Provider", "Password")
                        .anyMatch(suffix -> System.getProperty(TrustStore.STORE + suffix) != null);
        return replaced
                        || !"dev.stack"
                                .equals(BundledAuthorities.class.getModule().getName())
                ? Optional.empty()
                : read(folder.resolve("cacerts"));
    }

    /** Empty for anything but a JKS file of trusted certificates, which leaves the file and its errors to Java. */
    static Optional<BundledAuthorities> read(Path file) {
        try {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)));
            if (in.readLong() != JKS_VERSION_2) {
                return Optional.empty();
            }
            List<String> entries = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                if (in.readInt() != TRUSTED_CERTIFICATE) {
                    return Optional.empty();
                }
                in.skipNBytes(in.readUnsignedShort() + Long.BYTES); // The alias and the date.
                in.skipNBytes(in.readUnsignedShort()); // The type, which is "X.509".
                entries.add(new String(in.readNBytes(in.readInt()), ISO_8859_1));
            }
            // The digest must be there. Java too checks it only where it is given a password.
            in.skipNBytes(DIGEST_BYTES);
            return Optional.of(new BundledAuthorities(entries));
        } catch (IOException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    /** The authorities whose certificate holds the name of an issuer in the chain. A match proves nothing by itself. */
    List<Certificate> namedBy(X509Certificate[] chain) throws CertificateException {
        List<String> issuers = Stream.of(chain)
                .map(link -> new String(link.getIssuerX500Principal().getEncoded(), ISO_8859_1))
                .toList();
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<Certificate> named = new ArrayList<>();
        for (String entry : entries) {
            if (issuers.stream().anyMatch(entry::contains)) {
                named.add(factory.generateCertificate(new ByteArrayInputStream(entry.getBytes(ISO_8859_1))));
            }
        }
        return named;
    }
}

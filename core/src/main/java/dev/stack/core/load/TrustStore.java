package dev.stack.core.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.core.diagnostic.StackException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The certificate authorities that a connection trusts: Java's, and those that other tools are told of by variables. */
public record TrustStore(SSLSocketFactory sockets, X509TrustManager manager) {
    private static final List<String> VARIABLES = List.of("SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS");
    private static final String STORE = "javax.net.ssl.trustStore";
    private static final int MAX_BYTES = 16 << 20;

    /** Empty where nothing is set, so that Java's defaults apply. */
    public static Optional<TrustStore> of(Map<String, String> environment) {
        List<Certificate> authorities = new ArrayList<>();
        for (String variable : VARIABLES) {
            String file = environment.getOrDefault(variable, "").strip();
            if (!file.isEmpty()) {
                authorities.addAll(read(variable, file));
            }
        }
        String store = System.getProperty(STORE, "NONE");
        if (authorities.isEmpty() && store.equals("NONE")) {
            return Optional.empty();
        }
        try {
            X509TrustManager manager = ofJava(store);
            if (!authorities.isEmpty()) {
                authorities.addAll(List.of(manager.getAcceptedIssuers()));
                KeyStore all = KeyStore.getInstance("JKS");
                all.load(null, null);
                for (int i = 0; i < authorities.size(); i++) {
                    all.setCertificateEntry(String.valueOf(i), authorities.get(i));
                }
                manager = managerOf(all);
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, new TrustManager[] {manager}, null);
            return Optional.of(new TrustStore(context.getSocketFactory(), manager));
        } catch (GeneralSecurityException | IOException unreadable) {
            throw unusable(store, "it is not a JKS or PKCS12 file, or its password is wrong");
        }
    }

    /** Java passes over a store that is missing, and finds nothing in one whose password it lacks. */
    private static X509TrustManager ofJava(String store) throws GeneralSecurityException {
        boolean named = !store.equals("NONE");
        if (named && !new File(store).canRead()) {
            throw unusable(store, "there is no such file, or it cannot be read");
        }
        X509TrustManager manager = managerOf(null);
        if (named && manager.getAcceptedIssuers().length == 0) {
            throw unusable(store, "it shows no certificate, as a PKCS12 file does without its password");
        }
        return manager;
    }

    private static X509TrustManager managerOf(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return (X509TrustManager) factory.getTrustManagers()[0];
    }

    /** Takes the certificates alone, since a PEM file may hold comments and keys too. */
    private static Collection<? extends Certificate> read(String variable, String file) {
        String problem = "holds no certificate that can be read";
        try (InputStream in = new FileInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES);
            String pem = Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----")
                    .matcher(new String(bytes, UTF_8))
                    .results()
                    .map(block -> block.group() + "\n")
                    .collect(Collectors.joining());
            Collection<? extends Certificate> found = CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem.isEmpty() ? bytes : pem.getBytes(UTF_8)));
            if (!found.isEmpty()) {
                return found;
            }
        } catch (IOException e) {
            problem = "does not exist or cannot be read";
        } catch (GeneralSecurityException e) {
            problem = "is not a file of certificates";
        }
        throw new StackException(
                variable + " names " + file + ", which " + problem,
                "Name a PEM file with the certificates of the authorities to trust, or unset " + variable + ".");
    }

    private static StackException unusable(String store, String why) {
        return new StackException(
                "the trust store " + store + " cannot be used: " + why,
                "For a PEM file, set SSL_CERT_FILE in place of " + STORE + ". For a password, add -D" + STORE
                        + "Password=... to STACK_JAVA_OPTS.");
    }
}

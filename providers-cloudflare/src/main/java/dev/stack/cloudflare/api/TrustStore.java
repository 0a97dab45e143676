package dev.stack.cloudflare.api;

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
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import okhttp3.OkHttpClient;
import org.jspecify.annotations.Nullable;

/** The certificate authorities that a connection trusts: Java's, and those that other tools are told of by variables. */
final class TrustStore {
    private static final List<String> VARIABLES = List.of("SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS");
    static final String STORE = "javax.net.ssl.trustStore";
    private static final int MAX_BYTES = 16 << 20;

    private TrustStore() {}

    static void install(Map<String, String> environment, OkHttpClient.Builder client) {
        List<Certificate> added = new ArrayList<>();
        for (String variable : VARIABLES) {
            String file = environment.getOrDefault(variable, "").strip();
            if (!file.isEmpty()) {
                added.addAll(read(variable, file));
            }
        }
        X509ExtendedTrustManager manager = BundledAuthorities.ofThisRuntime()
                .<X509ExtendedTrustManager>map(
                        bundled -> new OnDemandTrustManager(bundled, added, () -> complete(added)))
                .orElseGet(() -> complete(added));
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, new TrustManager[] {manager}, null);
            client.sslSocketFactory(context.getSocketFactory(), manager);
        } catch (GeneralSecurityException everyJavaHasTls) {
            throw new IllegalStateException(everyJavaHasTls);
        }
    }

    /** Knows all of Java's authorities, and the added ones. */
    private static X509ExtendedTrustManager complete(List<Certificate> added) {
        String store = System.getProperty(STORE, "NONE");
        try {
            X509ExtendedTrustManager manager = ofJava(store);
            if (added.isEmpty()) {
                return manager;
            }
            List<Certificate> all = new ArrayList<>(added);
            all.addAll(List.of(manager.getAcceptedIssuers()));
            return managerOf(all);
        } catch (GeneralSecurityException | IOException unreadable) {
            throw unusable(
                    store.equals("NONE") ? "of Java" : store,
                    "it is not a JKS or PKCS12 file, or its password is wrong");
        }
    }

    static X509ExtendedTrustManager managerOf(List<Certificate> authorities)
            throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        for (int i = 0; i < authorities.size(); i++) {
            store.setCertificateEntry(String.valueOf(i), authorities.get(i));
        }
        return managerOfStore(store);
    }

    /** Java passes over a store that is missing, and finds nothing in one whose password it lacks. */
    private static X509ExtendedTrustManager ofJava(String store) throws GeneralSecurityException {
        boolean named = !store.equals("NONE");
        if (named && !new File(store).canRead()) {
            throw unusable(store, "there is no such file, or it cannot be read");
        }
        X509ExtendedTrustManager manager = managerOfStore(null);
        if (named && manager.getAcceptedIssuers().length == 0) {
            throw unusable(store, "it shows no certificate, as a PKCS12 file does without its password");
        }
        return manager;
    }

    private static X509ExtendedTrustManager managerOfStore(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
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

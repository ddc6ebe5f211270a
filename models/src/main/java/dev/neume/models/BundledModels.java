package dev.neume.models;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;

/** Finds the model folders on the class path, whether that is folders or jars. */
final class BundledModels {
  private static final String ROOT = "dev/neume/models/bundled/";
  private static final Pattern MANIFEST =
      Pattern.compile(ROOT + "[^/]+/" + Pattern.quote(ManifestJson.FILE));

  private BundledModels() {}

  static List<Model> find(ClassLoader loader) {
    List<Model> models = new ArrayList<>();
    try {
      for (URL root : Collections.list(loader.getResources(ROOT))) {
        if (root.openConnection() instanceof JarURLConnection connection) {
          connection.setUseCaches(false);
          try (JarFile jar = connection.getJarFile()) {
            models.addAll(inJar(jar, root));
          }
        } else {
          ModelCatalog.modelFolders(Path.of(root.toURI())).forEach(f -> models.add(Model.in(f)));
        }
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot list the bundled models", e);
    }
    return models;
  }

  private static List<Model> inJar(JarFile jar, URL root) {
    return jar.stream()
        .map(JarEntry::getName)
        .filter(entry -> entry.startsWith(ROOT) && MANIFEST.matcher(entry).matches())
        .map(entry -> entry.substring(ROOT.length(), entry.lastIndexOf('/')))
        .sorted()
        .map(
            name ->
                new Model(
                    ROOT + name, file -> URI.create(root + name + "/" + file).toURL().openStream()))
        .toList();
  }
}

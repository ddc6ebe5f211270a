package dev.neume.models;

import dev.neume.music.BadInputException;
import dev.neume.music.ModelId;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A model's manifest, and the way to its files, in a folder or in a jar. */
public final class Model {
  /** Opens a file beside the manifest. */
  interface Folder {
    InputStream open(String file) throws IOException;
  }

  private final String place;
  private final Folder folder;
  private final ModelManifest manifest;
  private final ModelId id;

  /**
   * @param place the folder, as error messages name it
   */
  Model(String place, Folder folder) {
    this.place = place;
    this.folder = folder;
    byte[] json = bytes(ManifestJson.FILE);
    try {
      manifest = ManifestJson.read(json);
    } catch (BadInputException e) {
      throw new BadInputException(place + "/" + ManifestJson.FILE + ": " + e.getMessage(), e);
    }
    id = manifest.id();
  }

  static Model in(Path folder) {
    return new Model(folder.toString(), file -> Files.newInputStream(folder.resolve(file)));
  }

  public ModelManifest manifest() {
    return manifest;
  }

  public ModelId id() {
    return id;
  }

  /** Throws {@link BadInputException} if the file is missing, or is not the manifest's. */
  public byte[] read(String file) {
    byte[] bytes = bytes(file);
    String found = ModelManifest.sha256(bytes);
    if (!found.equals(manifest.files().get(file))) {
      throw new BadInputException(
          place + "/" + file + " is not the file that its manifest lists; its SHA-256 is " + found);
    }
    return bytes;
  }

  /** Writes a model folder that has this model's weights and another manifest. */
  public void saveAs(ModelManifest changed, Path target) throws IOException {
    Files.createDirectories(target);
    for (String file : changed.files().keySet()) {
      Files.write(target.resolve(file), read(file));
    }
    Files.writeString(target.resolve(ManifestJson.FILE), ManifestJson.write(changed));
  }

  private byte[] bytes(String file) {
    try (InputStream stream = folder.open(file)) {
      return stream.readAllBytes();
    } catch (NoSuchFileException | FileNotFoundException e) {
      throw new BadInputException(place + " is not a whole model: it has no " + file, e);
    } catch (IOException e) {
      throw new BadInputException(place + "/" + file + " cannot be read: " + e.getMessage(), e);
    }
  }
}

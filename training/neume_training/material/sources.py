"""Everything that shipped weights are made from. Each source allows commercial use."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Repository:
    """A GitHub repository, expected at MATERIAL/<owner>+<name>."""

    name: str
    revision: str
    licence: str

    @property
    def folder(self) -> str:
        return self.name.replace("/", "+")


_CC0, _BY = "CC0-1.0", "CC-BY-4.0"
REPOSITORIES = {
    key: Repository(name, revision, licence)
    for key, name, revision, licence in [
        ("salamander", "tambien/Piano", "0cd2c034f820", "CC-BY-3.0"),
        ("headroom", "sfzinstruments/BengtNilsson.HeadroomPiano", "2a7df3f72522", _BY),
        ("splendid", "sfzinstruments/SplendidGrandPiano", "1c595d827b7f", "public domain"),
        ("upright", "freepats/upright-piano-KW", "570f6c60ed2e", _CC0),
        ("discord", "sfzinstruments/Discord-SFZ-GM-Bank", "7a9c478fe331", "CC0-1.0; its CP80 is CC-BY-3.0"),
        ("spanish", "freepats/spanish-classical-guitar", "6f4eb1b092ac", _CC0),
        ("emily", "sfzinstruments/karoryfer.emilyguitar", "b4920dc662fd", _CC0),
        ("shiny", "sfzinstruments/karoryfer.shinyguitar", "57243cca8527", _CC0),
        ("pasta", "sfzinstruments/karoryfer.pastabass", "90135cd026db", _CC0),
        ("growly", "sfzinstruments/karoryfer.growlybass", "4f483268fc66", _CC0),
        ("swag", "sfzinstruments/karoryfer.swagbass", "9d10fcae71af", _CC0),
        ("yr", "freepats/electric-bass-YR", "8dcb7ea9116f", _CC0),
        ("double-bass", "sfzinstruments/dsmolken.double-bass", "c2985eb64710", _CC0),
        ("cello", "sfzinstruments/karoryfer-bigcat.cello", "6fd75fbfc1db", _CC0),
        ("ixox", "sfzinstruments/Ixox.Flute", "0cc54468bb0d", _BY),
        ("mtg", "sfzinstruments/MTG.SoloSax", "b494d256549b", _BY),
        ("weresax", "sfzinstruments/karoryfer.weresax", "595d1fc1044e", _CC0),
        ("vocal", "sfzinstruments/legato_vocal_tutorial", "fac6461ee4c7", _CC0),
        ("muldjord", "sfzinstruments/DrumGizmo.MuldjordKit", "fc165714974a", _BY),
        ("philharmonia", "skratchdot/philharmonia-samples", "717b7de2bcae", "CC-BY-SA-3.0"),
        ("tr808", "tidalcycles/sounds-tr808-fischer", "85fbecf1bec3", _CC0),
        ("groove", "zharry29/drums-with-llm", "476adbc938a6", _BY),
        ("billboard", "boomerr1/The-McGill-Billboard-Project", "2234489f96e3", _CC0),
        ("pjs", "justln1113/TEST", "82321a6a5157", "CC-BY-SA-4.0"),
        ("kumi", "oxygen-dioxide/hitsuboku-kumi-chn", "0b7ff99fe000", "its own, which allows commercial use"),
        ("rooms", "itsmusician/IR-Library", "07cbb6f8779a", "MIT"),
        ("pianists", "cemfi/hannds", "4a7e99170faf", "MIT"),
        (
            "violin",
            "salu133445/bach-violin-dataset",
            "36d687439af2",
            "CC-BY-3.0 for the two players, only to validate on",
        ),
        ("lieder", "OpenScore/Lieder", "bca122458de6", _CC0),
        ("quartets", "OpenScore/StringQuartets", "2c723a5b7b4e", _CC0),
    ]
}

PIPER_FOLDER = "rhasspy+piper-voices"
PIPER_VOICES = {"en_US-ljspeech-medium": 60, "en_US-john-medium": 60, "en_GB-cori-high": 12}
"""Speech synthesisers that learnt from public-domain recordings, and how many sentences each says."""

DEBIAN_PACKAGES = {
    "fluid-soundfont-gm": "MIT",
    "musescore-general-soundfont-lossless": "MIT",
    "timgm6mb-soundfont": "GPL-2.0",
    "avldrums.lv2-soundfont": "CC-BY-SA-3.0",
    "hydrogen-drumkits": "GPL-2.0, CC-BY-SA-3.0",
    "sonic-pi-samples": _CC0,
}


@dataclass(frozen=True)
class Library:
    """Recordings of one instrument, a note or a hit to a file.

    `source` is a key of REPOSITORIES or an absolute folder. `transpose` plays the recordings that
    many semitones higher, body resonances and all, which makes a violin of a cello.
    """

    name: str
    family: str
    source: str
    pattern: str
    style: str = ""
    transpose: int = 0


_GM = "Discord GM/Melodic/"
_HYDROGEN = "/usr/share/hydrogen/data/drumkits"
_SONIC_PI = "/usr/share/sonic-pi/samples"
LIBRARIES = [
    Library("salamander", "piano", "salamander", "audio/[A-G]*v*.ogg"),
    Library("headroom-close", "piano", "headroom", "Samples/*CLOSE*.flac"),
    Library("headroom-room", "piano", "headroom", "Samples/*DECCA*.flac"),
    Library("splendid", "piano", "splendid", "Samples/*.flac"),
    Library("upright-kw", "piano", "upright", "samples/*.flac"),
    Library("upright-versilian", "piano", "discord", _GM + "002*/*.wav"),
    Library("electric-grand", "keys", "discord", _GM + "003*/*.wav"),
    Library("martin", "guitar", "discord", _GM + "026*/*.wav"),
    Library("spanish", "guitar", "spanish", "samples/*.flac"),
    Library("emily", "guitar", "emily", "notes/*rr[12].wav"),
    Library("shiny-acoustic", "guitar", "shiny", "Samples/acoustic/*_vl*rr[123]*.wav"),
    Library("shiny-electric", "guitar", "shiny", "Samples/electric/*_vl*rr1*.wav"),
    *(
        Library(name, "bass", "pasta", f"samples/{name}/*_vl*rr[12].wav", style)
        for name, style in [
            ("spaghetti", ""), ("fetuccine", "finger"), ("linguine", "pick"), ("tagliatelle", "muted"),
        ]
    ),
    Library("growly", "bass", "growly", "sustain/*rr[12].wav", "finger"),
    Library("swag", "bass", "swag", "notes/*rr1.wav", "finger"),
    Library("killer", "bass", "discord", _GM + "034*/*.wav", "finger"),
    Library("yr-finger", "bass", "yr", "samples/finger/*.flac", "finger"),
    Library("yr-pick", "bass", "yr", "samples/pick/*.flac", "pick"),
    Library("double-bass-plucked", "bass", "double-bass", "pizz/pizz_*[ab].wav", "finger"),
    Library("double-bass-bowed", "strings", "double-bass", "arco/*_down.wav"),
    Library("double-bass-raised", "strings", "double-bass", "arco/*_up.wav", transpose=12),
    Library("cello", "strings", "cello", "Samples/sus/*.wav"),
    Library("cello-as-viola", "strings", "cello", "Samples/sus/*_d.wav", transpose=8),
    Library("cello-as-violin", "strings", "cello", "Samples/sus/*_g.wav", transpose=16),
    Library("cello-plucked", "keys", "cello", "Samples/pizzcato/*_[12].wav"),
    Library("ixox", "flute", "ixox", "Samples/nor_*.flac"),
    *(
        Library(f"mtg-{size}", "reed", "mtg", f"*/Samples/{size}_[fp]_*.flac")
        for size in ("sop", "alt", "ten", "bar")
    ),
    Library("weresax", "reed", "weresax", "Samples/alto/*rr1_cnd.wav"),
    *(
        Library(f"philharmonia-{name}", family, "philharmonia", f"audio/{name.replace('-', ' ')}/*_{pattern}normal.mp3")
        for name, family, pattern in [
            ("bass-clarinet", "reed", "15_*"), ("bassoon", "reed", "15_*"), ("clarinet", "reed", "15_*"),
            ("cor-anglais", "reed", "15_*"), ("oboe", "reed", "15_*"), ("saxophone", "reed", "15_*"),
            ("flute", "flute", "15_*"), ("french-horn", "brass", "15_*"), ("trombone", "brass", "15_*"),
            ("cello", "strings", "15_*arco-"), ("guitar", "guitar", "*"), ("banjo", "guitar", "*"),
            ("mandolin", "guitar", "*"),
        ]
    ),
    Library("trombone-as-trumpet", "brass", "philharmonia", "audio/trombone/*_15_*forte_normal.mp3", transpose=11),
    Library("horn-as-tuba", "brass", "philharmonia", "audio/french horn/*_15_*forte_normal.mp3", transpose=-9),
    Library("cello-raised", "strings", "philharmonia", "audio/cello/*_15_*forte_arco-normal.mp3", transpose=17),
    Library("singer", "voice", "vocal", "Samples/vowel_sustain/a/*.wav"),
    Library("singer-raised", "voice", "vocal", "Samples/vowel_sustain/a/*.wav", transpose=5),
    Library("muldjord", "drums", "muldjord", "*/*/Samples/*/*-OHL.flac"),
    *(
        Library(kit.lower(), "drums", _HYDROGEN, f"{kit}/*.[wfa][ali][vaf]*")
        for kit in (
            "BJA_Pacific", "ColomboAcousticDrumkit", "ForzeeStereo", "Millo_MultiLayered2", "Millo_MultiLayered3",
        )
    ),
    Library("sonic-pi", "drums", _SONIC_PI, "[dbst][rdna][u_b]*.flac"),
    Library("tr808", "drum-machine", "tr808", "*8/*.[wW][aA][vV]"),
    Library("sonic-pi-machines", "drum-machine", _SONIC_PI, "[bes][dln][_e]*.flac"),
    *(
        Library(kit.lower(), "drum-machine", _HYDROGEN, f"{kit}/*_*.flac" if kit != "VariBreaks" else f"{kit}/*.flac")
        for kit in ("ElectricEmpireKit", "HardElectro1", "VariBreaks")
    ),
    Library("shakers", "shakers", _HYDROGEN, "Gimme A Hand 1.0/[MT]a*.wav"),
    Library("philharmonia-shakers", "shakers", "philharmonia", "audio/percussion/[tc]a[mb][ba][os]*/*_025_*.mp3"),
    Library("hand-percussion", "drum-machine", _HYDROGEN, "Gimme A Hand 1.0/[BCFH][olia]*.wav"),
    Library("guitar-handling", "fret-noise", "emily", "noises/fingering*.wav"),
    Library("bass-handling", "fret-noise", "swag", "noises/noise_fingering*.wav"),
    Library("guitar-releases", "release-noise", "shiny", "Samples/acoustic/*release_rr1*.wav"),
    Library("bass-releases", "release-noise", "growly", "release/*rr1.wav"),
    Library("piano-action", "piano-noise", "salamander", "audio/[rp]e[ld]*.ogg"),
    Library("sax-breaths", "breath-noise", "mtg", "*/Samples/*_b_[01]*.flac"),
    Library("sax-keys", "key-noise", "mtg", "*/Samples/*_k_0*.flac"),
]  # fmt: skip

SOUND_FONTS = {
    "fluid": "/usr/share/sounds/sf2/FluidR3_GM.sf2",
    "musescore": "/usr/share/sounds/sf2/MuseScore_General_Full.sf2",
    "tim": "/usr/share/sounds/sf2/TimGM6mb.sf2",
}
DRUM_FONTS = {
    **SOUND_FONTS,
    "black-pearl": "/usr/share/sounds/sf2/Black_Pearl_4_LV2.sf2",
    "red-zeppelin": "/usr/share/sounds/sf2/Red_Zeppelin_4_LV2.sf2",
}

# General MIDI programs (from 0) by family, with the range of pitches to sample.
PROGRAMS: list[tuple[str, tuple[int, ...], int, int]] = [
    ("piano", (0, 1), 22, 107),
    ("keys", (2, 4, 5, 6, 7, 46), 34, 94),
    ("keys", (8, 11, 12, 45, 105, 107), 48, 90),
    ("organ", (16, 20, 21, 23, 80, 81), 40, 88),
    ("guitar", (24, 25, 26, 27, 28, 29), 39, 84),
    ("bass", (32, 33, 34, 35, 36, 37, 38), 25, 61),
    ("strings", (40, 110), 55, 97),
    ("strings", (41, 48), 48, 84),
    ("strings", (42, 43), 31, 70),
    ("voice", (52, 53), 45, 78),
    ("brass", (56, 59), 53, 86),
    ("brass", (57, 58, 60), 34, 73),
    ("reed", (22, 64, 68, 69, 71), 50, 89),
    ("reed", (65, 66, 67, 70), 34, 76),
    ("pad", (17, 18, 19, 50, 62, 88, 89, 90, 94), 40, 88),
    ("section", (49, 61), 40, 88),
    ("flute", (72, 73, 74, 75, 77, 79), 59, 95),
]
BASS_STYLES = {32: "finger", 33: "finger", 34: "pick", 35: "finger", 36: "slap", 37: "slap"}

HELD_OUT = frozenset(
    {"upright-versilian", "yr-finger", "yr-pick", "weresax", "millo_multilayered2", "varibreaks"}
    | {f"tim-{program}" for program in (0, 5, 21, 24, 27, 41, 42, 49, 50, 53, 57, 68, 74)}
)
"""Instruments that only validation scenes use."""

openapi: 3.1.0
info:
  title: Neume
  version: "1"
  summary: Turns recordings into onsets, accents, notes, tokens and sheet music.
  description: |
    Every failure has the body `{"error": "one line that names the cause"}`. An unknown or repeated
    query parameter is a 400. A 429 or 503 has `Retry-After`, and the same request may be sent
    again. Times are ISO 8601 in UTC. Later releases may add fields and enum values.

    A server with a token wants it as `Authorization: Bearer TOKEN` on every route here. A server
    without one answers only on loopback, and refuses other web origins with a 403.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security:
  - bearer: []
  - {}
paths:
  /v1/tracks:
    post:
      operationId: submitTrack
      summary: Submit a recording or a MIDI file
      description: |
        Work that has been done before, with the same audio, models and options, is not done again.
        With `sha256` and no body, the upload is spared if the track already has that content.
      parameters:
        - {name: name, in: query, schema: {type: string, maxLength: 1000}, description: "The file name to show. Without its ending, it is the default title."}
        - {name: id, in: query, schema: {type: string, maxLength: 256}, description: "Your own id. By default the id follows from the content, name and options."}
        - {name: sha256, in: query, schema: {type: string, pattern: "^[0-9a-fA-F]{64}$"}, description: "The content's digest. A body is checked against it."}
        - {name: lane, in: query, schema: {$ref: "#/components/schemas/Lane"}, description: "`backfill` yields to live work."}
        - {name: formats, in: query, schema: {type: string}, description: "A comma list. It is only checked, since every format can be had for every track."}
        - $ref: "#/components/parameters/force"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/instrument"
        - $ref: "#/components/parameters/model"
        - $ref: "#/components/parameters/onset-detector"
        - $ref: "#/components/parameters/vocabulary"
        - $ref: "#/components/parameters/tempo"
        - $ref: "#/components/parameters/time-signature"
        - $ref: "#/components/parameters/key"
      requestBody:
        description: The file itself, not a form.
        content:
          application/octet-stream: {}
      responses:
        "202": {$ref: "#/components/responses/Receipt"}
        "412": {$ref: "#/components/responses/Problem", description: "There is no body, and no content with that `sha256` is stored."}
        "413": {$ref: "#/components/responses/Problem", description: The body is over the size limit.}
        "415": {$ref: "#/components/responses/Problem", description: The body is a multipart form.}
        "429": {$ref: "#/components/responses/Problem", description: "Too many uploads are under way, or too many tracks are waiting."}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listTracks
      summary: List tracks, newest first
      parameters:
        - {name: q, in: query, schema: {type: string, maxLength: 200}, description: "Words that must all occur in the name, title or id. Case and accents do not matter."}
        - {name: state, in: query, schema: {$ref: "#/components/schemas/State"}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: One page.
          content: {application/json: {schema: {$ref: "#/components/schemas/TrackPage"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/tracks/{id}:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: getTrack
      summary: One track
      parameters:
        - {name: wait, in: query, schema: {type: integer, minimum: 0, maximum: 60}, description: Holds the answer for up to this many seconds until the track is done or failed.}
      responses:
        "200":
          description: The track.
          content: {application/json: {schema: {$ref: "#/components/schemas/Track"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteTrack
      summary: Delete a track, its originals and the files of all its runs
      responses:
        "204": {description: Deleted. The history stays.}
        "409": {$ref: "#/components/responses/Problem", description: Work on the track is queued or running.}
        default: {$ref: "#/components/responses/Problem"}
  /v1/tracks/{id}/files/{format}:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: getFile
      summary: A result file
      description: A PDF is engraved on the first request, which takes seconds, and is then kept.
      parameters:
        - {name: format, in: path, required: true, schema: {type: string, enum: [mid, musicxml, ly, pdf, json, notes, onsets, accents, beats, segments, tokens]}}
        - $ref: "#/components/parameters/run"
        - {name: inline, in: query, schema: {type: boolean}, description: "Asks a browser to show the file, not to save it."}
      responses:
        "200": {description: The file.}
        "304": {description: "It matches `If-None-Match`."}
        "409": {$ref: "#/components/responses/Problem", description: "The track, or that run, has no results."}
        "501": {$ref: "#/components/responses/Problem", description: "The server has no LilyPond, so it cannot engrave a PDF."}
        default: {$ref: "#/components/responses/Problem"}
  /v1/tracks/{id}/audio:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: getAudio
      summary: The original, as it was submitted
      parameters: [$ref: "#/components/parameters/run"]
      responses:
        "200": {description: The whole file.}
        "206": {description: "The part that `Range` names."}
        "416": {$ref: "#/components/responses/Problem", description: The range starts beyond the end.}
        default: {$ref: "#/components/responses/Problem"}
  /v1/tracks/{id}/runs:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: listRuns
      summary: A track's runs, oldest first
      responses:
        "200":
          description: The runs.
          content: {application/json: {schema: {$ref: "#/components/schemas/RunList"}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: reviseTrack
      summary: Run a finished track again with other options
      description: |
        Options that are left out keep their values; an empty one goes back to its default. A new
        tempo, metre, key, title or vocabulary is replayed from the tokens, with no inference. A new
        instrument, model or onset detector is replayed from the features.
      parameters:
        - $ref: "#/components/parameters/run"
        - $ref: "#/components/parameters/force"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/instrument"
        - $ref: "#/components/parameters/model"
        - $ref: "#/components/parameters/onset-detector"
        - $ref: "#/components/parameters/vocabulary"
        - $ref: "#/components/parameters/tempo"
        - $ref: "#/components/parameters/time-signature"
        - $ref: "#/components/parameters/key"
      responses:
        "202": {$ref: "#/components/responses/Receipt"}
        "409": {$ref: "#/components/responses/Problem", description: There is no finished run to start from.}
        default: {$ref: "#/components/responses/Problem"}
  /v1/tracks/{id}/history:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: getHistory
      summary: A track's audit trail, oldest first
      responses:
        "200":
          description: "The events, even of a deleted track."
          content: {application/json: {schema: {$ref: "#/components/schemas/History"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/models:
    get:
      operationId: listModels
      summary: The models, and what else this server offers
      responses:
        "200":
          description: All that a form for new tracks needs.
          content: {application/json: {schema: {$ref: "#/components/schemas/Offer"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/status:
    get:
      operationId: getStatus
      summary: Each stage's backlog, workers, rate and time left
      parameters:
        - {name: minutes, in: query, schema: {type: integer, minimum: 0, maximum: 60, default: 0}, description: "How much `history` to include."}
      responses:
        "200":
          description: The status.
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/backfills:
    post:
      operationId: startBackfill
      summary: Run finished tracks again, behind live work
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/BackfillRequest"}}}
      responses:
        "200":
          description: "What would be done, for `dryRun`."
          content: {application/json: {schema: {$ref: "#/components/schemas/BackfillEstimate"}}}
        "202":
          description: The backfill is durable.
          content: {application/json: {schema: {$ref: "#/components/schemas/Backfill"}}}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listBackfills
      summary: List backfills, newest first
      parameters: [$ref: "#/components/parameters/limit"]
      responses:
        "200":
          description: The backfills.
          content: {application/json: {schema: {$ref: "#/components/schemas/BackfillList"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/backfills/{id}:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: getBackfill
      summary: One backfill
      responses:
        "200": {$ref: "#/components/responses/Backfill"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/backfills/{id}/cancel:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: cancelBackfill
      summary: Submit no more of a backfill's tracks
      description: Those that have been submitted still run.
      responses:
        "200": {$ref: "#/components/responses/Backfill"}
        "409": {$ref: "#/components/responses/Problem", description: It has already submitted all its tracks.}
        default: {$ref: "#/components/responses/Problem"}
  /v1/dead-letters:
    get:
      operationId: listDeadLetters
      summary: List work that was set aside, newest first
      parameters:
        - {name: all, in: query, schema: {type: boolean}, description: Includes letters that are no longer open.}
        - {name: stage, in: query, schema: {$ref: "#/components/schemas/Stage"}}
        - {name: track, in: query, schema: {type: string}, description: Only the letters of the track with this id.}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: One page.
          content: {application/json: {schema: {$ref: "#/components/schemas/LetterPage"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/dead-letters/{id}/retry:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: retryDeadLetter
      summary: Submit a dead letter's track again, in the lane that it came by
      responses:
        "202": {$ref: "#/components/responses/Receipt"}
        "409": {$ref: "#/components/responses/Problem", description: "The letter is not open, or names no track."}
        default: {$ref: "#/components/responses/Problem"}
  /v1/dead-letters/{id}/dismiss:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: dismissDeadLetter
      summary: Close a dead letter without a retry
      responses:
        "204": {description: Closed.}
        "409": {$ref: "#/components/responses/Problem", description: The letter is not open.}
        default: {$ref: "#/components/responses/Problem"}
  /v1/openapi.yaml:
    get:
      operationId: describe
      summary: This description
      responses:
        "200": {description: OpenAPI 3.1.}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}, description: "Percent-encoded, slashes included."}
    run: {name: run, in: query, schema: {type: string}, description: "One of the track's runs. By default, the track's `runId`."}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
    after: {name: after, in: query, schema: {type: string}, description: "The `next` of the page before."}
    force: {name: force, in: query, schema: {type: boolean}, description: Runs even if the same work has been done.}
    title: {name: title, in: query, schema: {type: string, maxLength: 1000}}
    instrument: {name: instrument, in: query, schema: {type: string, enum: [any, piano, guitar, bass, flute, strings, voice]}}
    model: {name: model, in: query, schema: {type: string}, description: "A model whose role is `notes`."}
    onset-detector: {name: onset-detector, in: query, schema: {type: string}, description: "A model whose role is `onsets`."}
    vocabulary: {name: vocabulary, in: query, schema: {type: string, enum: [timeshift, slices, slices-bpe, lilypond]}}
    tempo: {name: tempo, in: query, schema: {type: number, minimum: 20, maximum: 400}, description: Beats a minute.}
    time-signature: {name: time-signature, in: query, schema: {type: string}, example: 6/8}
    key: {name: key, in: query, schema: {type: string}, example: Bb major}
  responses:
    Problem:
      description: "400 a bad parameter, 401 no valid token, 403 another origin, 404 no such thing, 503 an outage."
      content: {application/json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Receipt:
      description: The audio and the request are durable.
      content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}
    Backfill:
      description: The backfill.
      content: {application/json: {schema: {$ref: "#/components/schemas/Backfill"}}}
  schemas:
    State: {type: string, enum: [queued, running, done, failed]}
    Lane: {type: string, enum: [live, backfill]}
    Stage: {type: string, enum: [ingest, feature, inference, score]}
    Time: {type: string, format: date-time}
    Options:
      type: object
      description: Options by the names of their query parameters.
      additionalProperties: {type: string}
    Problem:
      type: object
      properties:
        error: {type: string}
    Receipt:
      type: object
      properties:
        id: {type: string, description: The track.}
        requestId: {type: string, description: Marks the events that answer this request.}
    Track:
      type: object
      description: |
        The state is that of the latest request. A backfill counts only once it is done, so one that
        is running or has failed leaves a finished track `done`.
      properties:
        id: {type: string}
        name: {type: string}
        state: {$ref: "#/components/schemas/State"}
        progress: {type: number, minimum: 0, maximum: 1, description: The share of the recording that has been heard.}
        error: {type: [string, "null"], description: Why it failed.}
        requestId: {type: string, description: The request that the state speaks of.}
        runId: {type: [string, "null"], description: "The finished run whose files are served, whatever the state."}
        options: {$ref: "#/components/schemas/Options", description: "Of that run, or else of the request."}
        seconds: {type: [number, "null"], description: "The length of the recording, once known."}
        pending: {type: integer, description: "Requests that have not ended, in either lane."}
        createdAt: {$ref: "#/components/schemas/Time"}
        updatedAt: {$ref: "#/components/schemas/Time"}
    TrackPage:
      type: object
      properties:
        tracks: {type: array, items: {$ref: "#/components/schemas/Track"}}
        next: {type: [string, "null"], description: Null on the last page.}
        total: {type: [integer, "null"], description: "Tracks on all pages. Null with `q`."}
    RunList:
      type: object
      properties:
        runs: {type: array, items: {$ref: "#/components/schemas/TrackRun"}}
    TrackRun:
      type: object
      properties:
        id: {type: string}
        state: {$ref: "#/components/schemas/State"}
        progress: {type: number}
        error: {type: [string, "null"]}
        lane: {$ref: "#/components/schemas/Lane"}
        name: {type: string}
        audio: {type: string, description: The key of the original in the blob store.}
        options: {$ref: "#/components/schemas/Options"}
        seconds: {type: [number, "null"]}
        startedAt: {$ref: "#/components/schemas/Time"}
        endedAt: {type: [string, "null"], format: date-time}
        noteCount: {type: [integer, "null"], description: Known once the run is done.}
        models: {type: array, items: {$ref: "#/components/schemas/ModelId"}, description: Known once the run is done. Empty for MIDI input.}
    ModelId:
      type: object
      properties:
        role: {type: string}
        name: {type: string}
        version: {type: string}
        checksum: {type: string}
    History:
      type: object
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/HistoryEntry"}}
    HistoryEntry:
      type: object
      properties:
        at: {$ref: "#/components/schemas/Time"}
        kind:
          type: string
          enum: [accepted, started, skipped, joined, done, failed, deleted]
          description: "`skipped`: the same work had been done. `joined`: it was under way."
        lane: {$ref: "#/components/schemas/Lane"}
        requestId: {type: string}
        runId: {type: string}
        options: {$ref: "#/components/schemas/Options"}
        detail: {type: string, description: "The cause of a failure, or a remark."}
    Offer:
      type: object
      properties:
        models: {type: array, items: {$ref: "#/components/schemas/OfferedModel"}}
        instruments: {type: array, items: {type: string}}
        vocabularies: {type: array, items: {type: string}}
        formats: {type: array, items: {type: string}, description: "It has `pdf` only if the server has LilyPond."}
        defaults: {$ref: "#/components/schemas/Options"}
        maxUploadBytes: {type: integer}
        version: {type: string, description: The release of Neume.}
    OfferedModel:
      type: object
      properties:
        name: {type: string}
        role: {type: string, enum: [notes, onsets]}
        version: {type: string}
        checksum: {type: string}
        description: {type: string}
        licence: {type: string}
    Status:
      type: object
      properties:
        tracks: {type: object, additionalProperties: {type: integer}, description: How many are in each state.}
        pending: {type: integer, description: "Requests that have not ended, and tracks that backfills have yet to submit."}
        secondsLeft: {type: [number, "null"], description: "For all that is pending, at the last minute's rate. Null if nothing ended in it."}
        deadLetters: {type: integer, description: How many are open.}
        now: {$ref: "#/components/schemas/Reading"}
        history: {type: array, items: {$ref: "#/components/schemas/Reading"}, description: "One every five seconds since this instance started, oldest first."}
    Reading:
      type: object
      description: Rates are means over the minute before.
      properties:
        at: {$ref: "#/components/schemas/Time"}
        tracksPerMinute: {type: number, description: "Requests that ended, in any way."}
        audioSecondsPerSecond: {type: number, description: Audio in runs that finished.}
        stages: {type: array, items: {$ref: "#/components/schemas/StageReading"}}
    StageReading:
      type: object
      description: Backlog and rate count Kafka offsets, of which a record takes one or two.
      properties:
        stage: {$ref: "#/components/schemas/Stage"}
        workers: {type: integer}
        live: {type: integer, description: The backlog of the live lane.}
        backfill: {type: integer, description: The backlog of the backfill lane.}
        rate: {type: number, description: Offsets a second.}
        secondsLeft: {type: [number, "null"], description: For this backlog. Null if it is not moving.}
    BackfillRequest:
      type: object
      description: "Choose tracks with `ids`, `since`, `until` or `all`."
      additionalProperties: false
      properties:
        from: {type: string, enum: [audio, features, tokens], default: audio}
        all: {type: boolean, description: Every track.}
        since: {type: string, description: "Tracks first submitted at or after this time, or this date in UTC."}
        until: {type: string, description: Tracks first submitted before this time or date.}
        ids: {type: array, items: {type: string}, maxItems: 10000}
        options: {$ref: "#/components/schemas/Options", description: Options to change. Each track keeps its others.}
        force: {type: boolean}
        rate: {type: number, exclusiveMinimum: 0, description: The most tracks to submit in a minute.}
        dryRun: {type: boolean}
    BackfillEstimate:
      type: object
      properties:
        tracks: {type: integer, description: Tracks that would be submitted.}
        seconds: {type: number, description: Their length.}
        upToDate: {type: integer, description: "Of those, how many already have these models and options, and would be skipped."}
        examples: {type: array, items: {type: string}, description: The first ids.}
        missing: {type: array, items: {type: string}, description: "Of `ids`, those that are unknown, have failed with no results, or lie outside the times."}
    BackfillList:
      type: object
      properties:
        backfills: {type: array, items: {$ref: "#/components/schemas/Backfill"}}
    Backfill:
      type: object
      properties:
        id: {type: string}
        state: {type: string, enum: [running, done, cancelled]}
        from: {type: string, enum: [audio, features, tokens]}
        since: {type: [string, "null"], format: date-time}
        until: {$ref: "#/components/schemas/Time"}
        idCount: {type: integer, description: How many ids it was given.}
        options: {$ref: "#/components/schemas/Options"}
        force: {type: boolean}
        rate: {type: [number, "null"]}
        createdAt: {$ref: "#/components/schemas/Time"}
        total: {type: integer, description: Tracks chosen.}
        submitted: {type: integer}
        done: {type: integer}
        skipped: {type: integer}
        failed: {type: integer}
    LetterPage:
      type: object
      properties:
        deadLetters: {type: array, items: {$ref: "#/components/schemas/Letter"}}
        next: {type: [string, "null"]}
    Letter:
      type: object
      description: The dead letters of one run are listed as one.
      properties:
        id: {type: string}
        state:
          type: string
          enum: [open, retried, dismissed, superseded]
          description: "`superseded`: the track has since been deleted, or a later request has succeeded."
        trackId: {type: [string, "null"], description: Null if the record could not be read.}
        name: {type: [string, "null"]}
        runId: {type: [string, "null"]}
        stage: {type: string}
        cause: {type: string}
        at: {$ref: "#/components/schemas/Time"}
        source: {type: [string, "null"], description: "Where the record lies: topic, partition and offset."}
        payload: {type: [string, "null"], description: The blob that holds a record that could not be read.}
        retryable: {type: boolean}

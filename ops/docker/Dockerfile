# The image of every Neume service. Build it from the project's root:
#   docker build -f ops/docker/Dockerfile --target worker -t neume .
#   docker build -f ops/docker/Dockerfile --target api -t neume-api .

FROM maven:3.9-eclipse-temurin-17 AS build
# npm brings the web page's libraries.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends npm \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY . .
RUN mvn --batch-mode --quiet -Dmaven.test.skip package

FROM eclipse-temurin:17-jre-noble AS worker
# FFmpeg's libraries link to libudev; curl is for the health check.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl libudev1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home neume \
    && install --directory --owner neume /var/lib/neume
COPY --from=build /src/app/target/neume/ /opt/neume/
ENV PATH=/opt/neume/bin:$PATH
RUN neume-prime
USER 10001
WORKDIR /var/lib/neume
EXPOSE 8080
ENTRYPOINT ["neume"]

# Only the API engraves PDFs.
FROM worker AS api
USER root
RUN apt-get update \
    && apt-get install --yes --no-install-recommends lilypond fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*
USER 10001

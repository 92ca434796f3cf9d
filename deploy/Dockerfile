# Build from the repository's root: docker build -f deploy/Dockerfile -t trimtab .
# Debian, since ClickHouse in process needs glibc.
FROM node:22-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN node scripts/setup.mjs
RUN node scripts/release.mjs release

FROM node:22-bookworm-slim
COPY --from=build /src/release /app
RUN install -d -o 1000 -g 1000 /data && ln -s /app/dist/trimtab.js /usr/local/bin/trimtab
USER 1000:1000
WORKDIR /data
# On this address the api refuses to start until it has a key.
ENV NODE_ENV=production TRIMTAB_HOST=0.0.0.0 TRIMTAB_DATA=/data
EXPOSE 4317 4318
ENTRYPOINT ["node", "/app/dist/trimtab.js"]
CMD ["up"]

FROM python:3.11.14-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/paykeel \
    && /opt/paykeel/bin/pip install --no-cache-dir --constraint constraints.txt ".[oci,otel]"

FROM python:3.11.14-slim-bookworm
# The fonts are for names in PDFs that are not in Latin, Greek or Cyrillic letters.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends fonts-noto-cjk fonts-noto-core \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /var/lib/paykeel --create-home paykeel
COPY --from=build /opt/paykeel /opt/paykeel
ENV PATH=/opt/paykeel/bin:$PATH
USER 10001
WORKDIR /var/lib/paykeel
EXPOSE 8400
ENTRYPOINT ["paykeel"]
CMD ["serve", "--host", "0.0.0.0"]

FROM python:3.11-slim AS build
COPY . /source
RUN --mount=type=cache,target=/root/.cache \
    python -m venv /opt/muster && \
    /opt/muster/bin/pip install --constraint /source/requirements.lock /source

FROM python:3.11-slim
# For names in scripts other than Latin, Greek and Cyrillic, in PDF reports.
RUN apt-get update && \
    apt-get install --yes --no-install-recommends fonts-noto-core fonts-noto-cjk && \
    rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home muster && \
    install --directory --owner muster --mode 700 /data
COPY --from=build /opt/muster /opt/muster
ENV PATH=/opt/muster/bin:$PATH \
    MUSTER_HOST=0.0.0.0 \
    MUSTER_DATA=/data
USER 10001
WORKDIR /data
# The installation is read-only to this user, so the compiled solvers go in its home folder.
RUN muster warm-up
# Without MUSTER_DATABASE_URL the database is here, and must outlive the container.
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["muster"]
CMD ["serve"]

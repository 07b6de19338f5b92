FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/idisc && /opt/idisc/bin/pip install --no-cache-dir /source

FROM python:3.11-slim-bookworm
# Off-screen GL, for browsers without WebGL, and fonts for the labels in pictures.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libegl1 libgl1-mesa-dri libopengl0 libosmesa6 \
        fonts-inter fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home idisc
COPY --from=build /opt/idisc /opt/idisc
ENV PATH=/opt/idisc/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/idisc
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=120s \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8080/healthz', timeout=4)"]
# Arguments of `docker run` follow these: paths and further options. With none, the example is served.
ENTRYPOINT ["idisc", "serve", "--host", "0.0.0.0", "--port", "8080", "--no-browser"]

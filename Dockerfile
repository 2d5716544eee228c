FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
    && rm -r /var/lib/apt/lists/*

COPY pyproject.toml constraints.txt README.md LICENSE /source/
COPY backend /source/backend
COPY frontend /source/frontend
COPY migrations /source/migrations
COPY templates /source/templates
COPY worker /source/worker
RUN pip install --no-cache-dir --constraint /source/constraints.txt "/source[chinese]"

RUN useradd --create-home --uid 10001 gaugebook && install --directory --owner gaugebook --mode 700 /data
USER gaugebook
WORKDIR /home/gaugebook
ENV GAUGEBOOK_DATA=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000

ENTRYPOINT ["gaugebook"]
CMD ["serve", "--host", "0.0.0.0"]

# From the project's folder: docker build -f docs/deploy/Dockerfile -t sheetlens .
FROM python:3.11-slim
COPY pyproject.toml constraints.txt README.md /source/
COPY dashboard /source/dashboard
COPY callbacks /source/callbacks
COPY assets /source/assets
COPY data /source/data
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && useradd --system sheetlens \
    && install -d -o sheetlens -m 700 /data
USER sheetlens
ENV SHEETLENS_HOME=/data SHEETLENS_BIND=0.0.0.0:8050
VOLUME /data
EXPOSE 8050
CMD ["sheetlens", "serve"]

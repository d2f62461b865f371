FROM python:3.11-slim
COPY . /source
RUN pip install --no-cache-dir -c /source/constraints.txt /source \
    && useradd --system --uid 10001 gacc \
    && install -d -o gacc -m 0700 /var/lib/gacc /var/backups/gacc
USER gacc
ENTRYPOINT ["gacc"]

# i-Disc with its record: PostgreSQL, two replicas and nginx. docs/record.md says how to start it.
name: idisc

x-replica: &replica
  build: ..
  command:
    - /maps
    - --record=postgresql://idisc@database/idisc
    - --public-url=${IDISC_PUBLIC_URL:-http://localhost:8080/}
    # Docker's own networks. Only nginx can reach a replica.
    - --trust-proxy=172.16.0.0/12
    - --trust-proxy=192.168.0.0/16
  environment:
    IDISC_KEY: ${IDISC_KEY:?Set IDISC_KEY to a long random text}
    PGPASSWORD: ${IDISC_DATABASE_PASSWORD:?Set IDISC_DATABASE_PASSWORD to a long random text}
  volumes:
    - ${IDISC_MAPS:?Set IDISC_MAPS to the whole path of your course or folder of maps}:/maps:ro
  # A replica serves its maps without the database, so it does not wait until that is ready.
  depends_on: [database]
  restart: unless-stopped

services:
  database:
    image: postgres:17
    environment:
      POSTGRES_USER: idisc
      POSTGRES_PASSWORD: ${IDISC_DATABASE_PASSWORD}
    volumes:
      - record:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --username=idisc, --host=127.0.0.1]
    restart: unless-stopped

  replica-1: *replica
  replica-2: *replica

  nginx:
    image: nginx:stable
    ports:
      - ${IDISC_LISTEN:-127.0.0.1:8080}:80
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
    # nginx looks the replicas' addresses up only when it starts.
    depends_on:
      replica-1: { condition: service_healthy, restart: true }
      replica-2: { condition: service_healthy, restart: true }
    restart: unless-stopped

volumes:
  record:

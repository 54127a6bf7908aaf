FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/PatrolPlanning.Cli --output /app -p:PublishReadyToRun=true

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for the health check, and the font is for charts as PNG.
RUN apt-get update && apt-get install -y --no-install-recommends curl fonts-dejavu-core && rm -rf /var/lib/apt/lists/* \
    && install -d -o "$APP_UID" -m 700 /data
COPY --from=build /app /app
ENV PATROL_DATA=/data PATH="/app:$PATH"
USER $APP_UID
VOLUME /data
EXPOSE 5080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["curl", "-fsS", "http://127.0.0.1:5080/health"]
ENTRYPOINT ["patrol"]
CMD ["serve", "--urls", "http://0.0.0.0:5080"]

// data-map is "area" (all of it), "fires" (framed on its markers) or "pick" (a click fills in the position).
(() => {
  const COUNTIES_FROM_ZOOM = 6.5;
  const frame = JSON.parse(document.getElementById("map-frame").textContent);
  const fetchJson = (address) => fetch(address).then((response) => response.json());
  const asText = (text) => Object.assign(document.createElement("span"), { textContent: text });

  // The area's outline is rough, and must not paint over the sea.
  function clipTo(land, outline) {
    land.id = "map-land";
    land.insertAdjacentHTML("afterend", '<clipPath id="map-coast"><use href="#map-land"/></clipPath>');
    outline.setAttribute("clip-path", "url(#map-coast)");
  }

  function drawGround(map) {
    const inPane = (name, zIndex) => {
      map.createPane(name).style.zIndex = zIndex;
      return { pane: name, interactive: false };
    };
    // Tiles, if any, lie at 200: over the plain ground and under the borders.
    const [land, ours, borders] = [inPane("land", 150), inPane("ours", 160), inPane("borders", 300)];
    const shapes = (data, options, className) => L.geoJSON(data, { ...options, style: { className } }).addTo(map);
    if (frame.tiles) L.tileLayer(frame.tiles, { attribution: frame.credit }).addTo(map);
    fetchJson(frame.states).then((us) => {
      if (!map.getContainer().isConnected) return; // a refused form has replaced it
      const [nation] = shapes(topojson.feature(us, us.objects.nation), land, "land").getLayers();
      clipTo(nation.getElement(), L.polygon(frame.outline, { ...ours, className: "ours" }).addTo(map).getElement());
      shapes(topojson.mesh(us, us.objects.states), borders, "states");
    });
    const drawCounties = () => {
      if (map.getZoom() < COUNTIES_FROM_ZOOM) return;
      map.off("zoomend", drawCounties);
      fetchJson(frame.counties).then((us) =>
        shapes(topojson.mesh(us, us.objects.counties, (a, b) => a !== b), borders, "counties").bringToBack(),
      );
    };
    map.on("zoomend", drawCounties);
    drawCounties();
    for (const [latitude, longitude, name] of frame.towns) {
      const label = { permanent: true, direction: "bottom", className: "town-name", pane: "borders" };
      L.circleMarker([latitude, longitude], { ...borders, radius: 1.8, className: "town" })
        .bindTooltip(asText(name), label)
        .addTo(map);
    }
  }

  function fireMarker(map, fire) {
    const look = { uncontained: "", other: "other" }[fire.status] ?? "contained";
    const size = fire.acres === null ? "" : `, ${fire.acres.toLocaleString("en-US")} acres`;
    return L.circleMarker(fire.point, {
      radius: 3.5 + 2.2 * Math.log10(1 + (fire.acres ?? 0)),
      className: `fire ${look} ${fire.owes ? "owes" : ""}`,
    })
      .bindTooltip(asText(fire.name + size), { direction: "top" })
      .on("click", () => location.assign(fire.url + (map.getContainer().dataset.query ?? "")));
  }

  const readFires = () => document.getElementById("map-markers")?.textContent ?? "[]";

  function followFires(map) {
    const layer = L.layerGroup().addTo(map);
    let drawn;
    const draw = () => {
      if (drawn === readFires()) return;
      drawn = readFires();
      layer.clearLayers();
      // Small fires go on top, where they can still be clicked.
      for (const fire of JSON.parse(drawn).sort((a, b) => b.acres - a.acres)) fireMarker(map, fire).addTo(layer);
    };
    draw();
    document.addEventListener("desk:updated", draw);
  }

  function pickPoint(map, form) {
    const field = form.elements.position;
    const marker = L.circleMarker([0, 0], { radius: 7, className: "fire owes", interactive: false });
    const show = (text) => {
      const point = /^-?[\d.]+, -?[\d.]+$/.test(text) && text.split(",").map(Number);
      if (!point || Math.abs(point[0]) > 90) return marker.remove();
      marker.setLatLng(point).addTo(map);
      if (!map.getBounds().contains(point)) map.panTo(point);
    };
    map.on("click", ({ latlng }) => {
      field.value = `${latlng.lat.toFixed(5)}, ${latlng.wrap().lng.toFixed(5)}`;
      field.dispatchEvent(new Event("input", { bubbles: true }));
      field.focus({ preventScroll: true });
    });
    form.addEventListener("htmx:oobAfterSwap", () => show(form.querySelector("[data-point]")?.dataset.point ?? ""));
    show(field.value);
  }

  function start(element) {
    const mode = element.dataset.map;
    const map = L.map(element, {
      attributionControl: Boolean(frame.tiles),
      keyboard: mode !== "pick", // on a form the position is typed, and Tab goes on to Save
      scrollWheelZoom: false,
      zoomSnap: 0.25,
      minZoom: 3,
      maxZoom: 15,
    });
    if (mode === "pick") for (const control of element.querySelectorAll("a")) control.tabIndex = -1;
    const points = mode === "fires" ? JSON.parse(readFires()).map((fire) => fire.point) : [];
    if (points.length) map.fitBounds(points, { maxZoom: 7, padding: [40, 40] });
    else map.fitBounds(frame.outline);
    L.control.scale({ metric: false }).addTo(map);
    drawGround(map);
    if (mode === "pick") pickPoint(map, element.closest("form"));
    else followFires(map);
  }

  htmx.onLoad((loaded) => loaded.querySelectorAll("[data-map]:not(.leaflet-container)").forEach(start));
})();

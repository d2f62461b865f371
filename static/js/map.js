// data-map is "area" (all of it), "fires" (framed on its markers), "pick" (a click fills in the position),
// "neighbors" (who may order from whom) or "psas" (which psa-map.js draws).
// With data-names, a few markers carry their names. With data-unattended, it has no controls and frames itself.
(() => {
  const COUNTIES_FROM_ZOOM = 6.5;
  const MOST_NAMES = 8;
  const CLOSE = { maxZoom: 13.5, padding: [95, 40], animate: false };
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
    for (const [latitude, longitude, name] of "boundaries" in map.getContainer().dataset ? [] : frame.towns) {
      const label = { permanent: true, direction: "bottom", className: "town-name", pane: "borders" };
      L.circleMarker([latitude, longitude], { ...borders, radius: 1.8, className: "town" })
        .bindTooltip(asText(name), label)
        .addTo(map);
    }
  }

  const named = (side) => ({ permanent: true, direction: side, className: "fire-name" });

  function fireMarker(map, fire, label) {
    const look = { uncontained: "", other: "other", complex: "complex" }[fire.status] ?? "contained";
    const size = fire.acres === null ? "" : `, ${fire.acres.toLocaleString("en-US")} acres`;
    return L.circleMarker(fire.point, {
      radius: 3.5 + 2.2 * Math.log10(1 + (fire.acres ?? 0)),
      className: `fire ${look} ${fire.owes ? "owes" : ""}`,
    })
      .bindTooltip(asText(label ? fire.name : fire.name + size), label ?? { direction: "top" })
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
      const fires = JSON.parse(drawn).sort((a, b) => b.acres - a.acres);
      const hasNames = "names" in map.getContainer().dataset && fires.length > 1 && fires.length <= MOST_NAMES;
      const middle = fires.reduce((sum, fire) => sum + fire.point[1], 0) / fires.length;
      for (const [place, fire] of fires.entries()) {
        const isWest = fire.point[1] === middle ? place % 2 : fire.point[1] < middle;
        const label = hasNames && fire.status !== "complex" ? named(isWest ? "left" : "right") : undefined;
        fireMarker(map, fire, label).addTo(layer);
      }
    };
    draw();
    document.addEventListener("desk:updated", draw);
  }

  function followPerimeters(map, points) {
    map.createPane("perimeters").style.zIndex = 350;
    const style = ({ properties }) => ({ className: `perimeter ${properties.is_merged ? "merged" : ""}` });
    const layer = L.geoJSON(null, { pane: "perimeters", interactive: false, style }).addTo(map);
    let drawn = "[]";
    const draw = async () => {
      const wanted = document.getElementById("map-shapes")?.textContent ?? "[]";
      if (wanted === drawn) return;
      drawn = wanted;
      const files = await Promise.all(JSON.parse(wanted).map(fetchJson)).catch(() => (drawn = null));
      if (!files || !map.getContainer().isConnected) return;
      layer.clearLayers().addData(files.flatMap((file) => file.features));
      if (layer.getLayers().length) map.fitBounds(layer.getBounds().extend(L.latLngBounds(points)), CLOSE);
    };
    draw();
    document.addEventListener("desk:updated", draw);
  }

  // The fires that a new start may repeat, which the form lists.
  function showLikely(map, form, own) {
    const layer = L.layerGroup().addTo(map);
    let drawn = "";
    const draw = () => {
      const found = [...form.querySelectorAll("[data-likely]")].map(({ dataset }) => dataset);
      const wanted = found.map(({ likely }) => likely + own.getLatLng()).join();
      if (wanted === drawn) return;
      drawn = wanted;
      layer.clearLayers();
      const points = found.map(({ likely }) => likely.split(",").map(Number));
      for (const [place, point] of points.entries()) {
        L.circleMarker(point, { radius: 7, className: "fire likely", interactive: false })
          .bindTooltip(asText(found[place].name), named(map.hasLayer(own) && point[1] < own.getLatLng().lng ? "left" : "right"))
          .addTo(layer);
      }
      if (points.length) map.fitBounds(map.hasLayer(own) ? [...points, own.getLatLng()] : points, CLOSE);
    };
    form.addEventListener("htmx:oobAfterSwap", draw);
    draw();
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
    show(form.querySelector("[data-own-point]")?.dataset.ownPoint ?? field.value);
    showLikely(map, form, marker);
  }

  function followNeighbors(map) {
    const layer = L.layerGroup().addTo(map);
    let drawn;
    const draw = () => {
      const wanted = document.getElementById("map-neighbors").textContent;
      if (wanted === drawn) return;
      drawn = wanted;
      const { links, centers, chosen } = JSON.parse(drawn);
      layer.clearLayers();
      for (const link of links) {
        const className = `neighbors ${link.is_chosen ? "chosen" : ""} ${link.is_open ? "" : "withdrawn"}`;
        L.polyline(link.ends, { className, interactive: false }).addTo(layer);
      }
      for (const [code, point] of Object.entries(centers)) {
        L.circleMarker(point, { radius: 5, className: `center ${code === chosen ? "chosen" : ""}` })
          .bindTooltip(asText(code), named("top"))
          .on("click", () => location.assign(`?center=${code}`))
          .addTo(layer);
      }
    };
    draw();
    document.addEventListener("desk:updated", draw);
  }

  function frameOn(map) {
    const { dataset } = map.getContainer();
    const points = dataset.map === "fires" ? JSON.parse(readFires()).map((fire) => fire.point) : [];
    const isFamily = "names" in dataset && points.length > 1;
    if (points.length) map.fitBounds(points, isFamily ? CLOSE : { maxZoom: 7, padding: [40, 40], animate: false });
    else map.fitBounds(frame.outline, { animate: false });
    return points;
  }

  function start(element) {
    const mode = element.dataset.map;
    const map = L.map(element, {
      attributionControl: Boolean(frame.tiles),
      keyboard: mode !== "pick", // on a form the position is typed, and Tab goes on to Save
      scrollWheelZoom: false,
      zoomControl: !("unattended" in element.dataset),
      zoomSnap: 0.25,
      minZoom: 3,
      maxZoom: 15,
    });
    if (mode === "pick") for (const control of element.querySelectorAll("a")) control.tabIndex = -1;
    const points = frameOn(map);
    if ("unattended" in element.dataset) {
      const frameAgain = () => frameOn(map.invalidateSize());
      document.addEventListener("desk:updated", frameAgain);
      new ResizeObserver(frameAgain).observe(element);
    }
    L.control.scale({ metric: false }).addTo(map);
    drawGround(map);
    if (mode === "pick") pickPoint(map, element.closest("form"));
    else if (mode === "neighbors") followNeighbors(map);
    else if (mode === "psas") element.dispatchEvent(new CustomEvent("desk:map", { detail: map, bubbles: true }));
    else followFires(map);
    if (mode === "fires") followPerimeters(map, points);
  }

  htmx.onLoad((loaded) => loaded.querySelectorAll("[data-map]:not(.leaflet-container)").forEach(start));
})();

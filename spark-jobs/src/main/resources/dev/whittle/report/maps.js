// Replaces the pictures of each section.maps with Leaflet maps of the data that MapData.java wrote.
// Text from the data is only ever set as textContent.

const TILE = 256;
/** The constants of GridLayer.Cover. */
const [VALUE, NO_DATA, UNRELIABLE, LAND, INLAND] = [0, 1, 2, 3, 4];
const PAPER = "#f3f3f1";
const UNKNOWN_ROAD = "#c4c4c4";
const SECONDS_PER_FRAME = 0.7;

const css = (rgb) => `#${rgb.toString(16).padStart(6, "0")}`;

function add(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

async function unpack(text, Type) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Type(await new Response(inflated).arrayBuffer());
}

/** Lines of longitudes and latitudes, each with the box around it. */
async function unpackLines(packed, wrap) {
  const points = await unpack(packed.points, Float32Array);
  let end = 0;
  return Array.from(await unpack(packed.lengths, Int32Array), (length) => {
    end += length;
    const line = { at: points.subarray(end - length, end), west: Infinity, east: -Infinity, south: 90, north: -90 };
    for (let k = 0; k < length; k += 2) {
      line.at[k] = wrap(line.at[k]);
      line.west = Math.min(line.west, line.at[k]);
      line.east = Math.max(line.east, line.at[k]);
      line.south = Math.min(line.south, line.at[k + 1]);
      line.north = Math.max(line.north, line.at[k + 1]);
    }
    return line;
  });
}

async function unpackData(json) {
  const centre = (json.extent[0] + json.extent[1]) / 2;
  const data = { ...json, coasts: await unpackLines(json.coasts, (lon) => lon) };
  data.frames = await Promise.all(
    json.frames.map(async (frame) => ({
      isMarine: frame.isMarine,
      covers: frame.covers && (await unpack(frame.covers, Int32Array)),
      values: await Promise.all(frame.values.map((text) => unpack(text, Float32Array))),
    })),
  );
  if (json.marks) {
    const widths = await unpack(json.marks.widths, Float32Array);
    const places = await unpack(json.marks.places, Int32Array);
    data.marks = await unpackLines(json.marks, (lon) => lon - 360 * Math.round((lon - centre) / 360));
    data.marks.forEach((mark, m) => {
      // A negative width stands for a road that is drawn to the right of its course.
      Object.assign(mark, { width: Math.abs(widths[m]), isBeside: widths[m] < 0 });
      Object.assign(mark, { first: places[2 * m], last: places[2 * m + 1] });
    });
  }
  return data;
}

function cellAt(grid, lon, lat) {
  const column = Math.floor((lon - grid.west) / grid.step);
  const row = Math.floor((lat - grid.south) / grid.step);
  return column >= 0 && column < grid.columns && row >= 0 && row < grid.rows ? row * grid.columns + column : -1;
}

function colourOf(column, value) {
  const share = (value - column.low) / (column.high - column.low);
  return column.colours[Math.round(255 * Math.max(0, Math.min(1, share)))];
}

/** A square of pixels at some zoom, whose x and y are linear in longitude and latitude. */
class Window {
  constructor(map, corner, size, zoom) {
    const from = map.unproject(corner, zoom);
    const to = map.unproject(corner.add([size, size]), zoom);
    Object.assign(this, { west: from.lng, east: to.lng, north: from.lat, south: to.lat, size });
  }

  lon(x) {
    return this.west + (x / this.size) * (this.east - this.west);
  }

  lat(y) {
    return this.north + (y / this.size) * (this.south - this.north);
  }

  /** Whether a line comes within 16 pixels. */
  meets(line) {
    const far = this.size + 16;
    return (
      line.east > this.lon(-16) && line.west < this.lon(far) && line.south < this.lat(-16) && line.north > this.lat(far)
    );
  }

  /** A line's points as [x, y], moved some pixels to its right. */
  place(line, aside = 0) {
    const points = [];
    for (let k = 0; k < line.at.length; k += 2) {
      const x = (this.size * (line.at[k] - this.west)) / (this.east - this.west);
      points.push([x, (this.size * (line.at[k + 1] - this.north)) / (this.south - this.north)]);
    }
    if (aside === 0) {
      return points;
    }
    return points.map(([x, y], k) => {
      const [before, after] = [points[k - 1] ?? [x, y], points[k + 1] ?? [x, y]];
      const angle = Math.atan2(after[1] - before[1], after[0] - before[0]);
      return [x - aside * Math.sin(angle), y + aside * Math.cos(angle)];
    });
  }
}

function pathOf(lines) {
  const path = new Path2D();
  for (const points of lines) {
    path.moveTo(...points[0]);
    for (const point of points) {
      path.lineTo(...point);
    }
  }
  return path;
}

function stroke(pen, path, strokeStyle, lineWidth) {
  Object.assign(pen, { strokeStyle, lineWidth, lineCap: "round", lineJoin: "round" });
  pen.stroke(path);
}

/** The maps of one section, which share their view and their time. */
class Atlas {
  constructor(section, data) {
    this.data = data;
    this.frame = data.frames[0];
    this.layers = [];
    this.maps = [];
    this.readouts = [];
    if (data.times.length > 0) {
      this.addTimes(section);
    }
    section.querySelectorAll("figure").forEach((figure, index) => {
      this.addMap(figure, index);
    });
  }

  addTimes(section) {
    const { times, frames } = this.data;
    const bar = add(section, "div", "times");
    section.prepend(bar);
    const play = Object.assign(add(bar, "button", "", "Play"), { hidden: times.length < 2 });
    const slider = Object.assign(add(bar, "input"), { type: "range", max: times.length - 1, value: 0 });
    Object.assign(slider, { hidden: play.hidden, ariaLabel: "Time" });
    const label = add(bar, "output", "", times[0]);
    slider.oninput = () => {
      label.textContent = times[slider.valueAsNumber];
      this.frame = frames[slider.valueAsNumber];
      this.repaint();
    };
    let timer = 0;
    const step = () => {
      slider.value = (slider.valueAsNumber + 1) % times.length;
      slider.oninput();
    };
    play.onclick = () => {
      clearInterval(timer);
      timer = timer ? 0 : setInterval(step, 1000 * SECONDS_PER_FRAME);
      play.textContent = timer ? "Pause" : "Play";
    };
  }

  addMap(figure, index) {
    const column = this.data.columns[index];
    const [west, east, south, north] = this.data.extent;
    // A plate carrée that is true at the middle of the map.
    const across = Math.cos(((south + north) / 2) * (Math.PI / 180));
    const transformation = new L.Transformation(across / 180, 1, -1 / 180, 0.5);
    const live = add(figure, "div", "live");
    figure.prepend(live);
    add(live, "h3", "", column.title);
    const holder = add(live, "div", "map");
    holder.style.aspectRatio = Math.max(1.4, Math.min(3, ((east - west) * across) / (north - south)));
    const map = L.map(holder, {
      crs: L.extend({}, L.CRS.EPSG4326, { transformation, wrapLng: null, infinite: true }),
      attributionControl: false,
      // The wheel scrolls the page until the map is clicked.
      scrollWheelZoom: false,
      zoomSnap: 0,
    });
    const bounds = L.latLngBounds([south, west], [north, east]);
    map.fitBounds(bounds, { animate: false }).setMaxBounds(bounds.pad(0.5));
    this.zoom = map.getZoom();
    map.setMinZoom(this.zoom - 0.5).setMaxZoom(this.zoom + 8);
    L.control.scale({ imperial: false }).addTo(map);

    const layer = L.gridLayer({ tileSize: TILE, minZoom: -9, maxZoom: 40, bounds });
    layer.painted = new Map();
    layer.createTile = (coords) => {
      const size = TILE * Math.ceil(devicePixelRatio);
      const tile = Object.assign(document.createElement("canvas"), { width: size, height: size });
      const view = new Window(map, coords.multiplyBy(TILE), TILE, coords.z);
      layer.painted.set(tile, () => this.paint(tile, view, index, coords.z));
      layer.painted.get(tile)();
      return tile;
    };
    layer.on("tileunload", (event) => layer.painted.delete(event.tile)).addTo(map);
    map.on("focus blur", (event) => map.scrollWheelZoom[event.type === "focus" ? "enable" : "disable"]());
    map.on("moveend", () => this.follow(map));
    map.on("mousemove click", (event) => this.point(map, event.latlng));
    this.maps.push(map);
    this.layers.push(layer);
    this.addKey(live, column);
    figure.querySelector("img").className = "still";
  }

  addKey(parent, column) {
    const key = add(parent, "div", "key");
    const bar = add(key, "div", "bar");
    bar.style.background = `linear-gradient(to right, ${column.colours.map(css).join()})`;
    for (const tick of column.ticks) {
      add(bar, "span", "", tick).style.left = `${(100 * (tick - column.low)) / (column.high - column.low)}%`;
    }
    for (const [name, blank] of Object.entries(this.data.blanks).filter(([, own]) => own.shown)) {
      add(add(key, "span", "", blank.words), "i", name).style.backgroundColor = css(blank.rgb);
    }
    add(key, "span", "", this.data.legend);
    this.readouts.push(add(parent, "p", "readout", "Point for values. Drag to pan; click, then scroll to zoom."));
  }

  follow(leader) {
    if (!this.isFollowing) {
      this.isFollowing = true;
      for (const map of this.maps.filter((other) => other !== leader)) {
        map.setView(leader.getCenter(), leader.getZoom(), { animate: false });
      }
      this.isFollowing = false;
    }
  }

  repaint() {
    for (const paint of this.layers.flatMap((layer) => [...layer.painted.values()])) {
      paint();
    }
    if (this.pointer) {
      this.point(...this.pointer);
    }
  }

  paint(tile, view, index, zoom) {
    const { blanks, coasts, extent, grid, isRoads } = this.data;
    const pen = tile.getContext("2d");
    pen.reset();
    pen.scale(tile.width / TILE, tile.height / TILE);
    const [[left, top], [right, bottom]] = view.place({ at: [extent[0], extent[3], extent[1], extent[2]] });
    pen.rect(left, top, right - left, bottom - top);
    pen.clip();
    pen.fillStyle = isRoads ? PAPER : css(blanks.NO_DATA.rgb);
    pen.fill();
    const land = pathOf(coasts.filter((ring) => view.meets(ring)).map((ring) => view.place(ring)));
    const isOverLand = (cover) => !this.frame.isMarine || cover === INLAND;
    if (grid) {
      this.paintCells(pen, view, index, (cover) => !isOverLand(cover));
    }
    if (!isRoads) {
      pen.fillStyle = css(blanks.LAND.rgb);
      pen.fill(land, "evenodd");
    }
    if (grid) {
      this.paintCells(pen, view, index, isOverLand);
    }
    stroke(pen, land, "#ffffff50", 1.4);
    stroke(pen, land, "#55504a", 0.6);
    if (!grid) {
      this.paintMarks(pen, view, index, zoom);
    }
  }

  paintCells(pen, view, index, isChosen) {
    const { blanks, columns, grid } = this.data;
    const image = new ImageData(TILE, TILE);
    const pixels = new DataView(image.data.buffer);
    for (let y = 0; y < TILE; y++) {
      for (let x = 0; x < TILE; x++) {
        const cell = cellAt(grid, view.lon(x + 0.5), view.lat(y + 0.5));
        const cover = this.frame.covers[cell] ?? NO_DATA;
        const hatch = (x + y) % 8 === 0 ? 0xd98aa6 : blanks.UNRELIABLE.rgb;
        const rgb = cover === UNRELIABLE ? hatch : colourOf(columns[index], this.frame.values[index][cell]);
        if (rgb !== undefined && isChosen(cover)) {
          pixels.setUint32(4 * (y * TILE + x), rgb * 256 + 255);
        }
      }
    }
    const sheet = new OffscreenCanvas(TILE, TILE);
    sheet.getContext("2d").putImageData(image, 0, 0);
    pen.drawImage(sheet, 0, 0);
  }

  /** The width of a usual line, or the radius of a usual dot, in pixels. */
  usualWidth(zoom) {
    const room = (this.data.isRoads ? 100 : 300) / Math.sqrt(this.data.marks.length);
    return Math.min(5, Math.max(0.7, room) * 1.5 ** (zoom - this.zoom));
  }

  paintMarks(pen, view, index, zoom) {
    const usual = this.usualWidth(zoom);
    const colour = (place) => {
      const rgb = colourOf(this.data.columns[index], this.frame.values[index][place]);
      return rgb === undefined ? UNKNOWN_ROAD : css(rgb);
    };
    for (const mark of this.data.marks.filter((own) => view.meets(own))) {
      const width = usual * mark.width;
      const points = view.place(mark, mark.isBeside ? width / 2 : 0);
      const path = pathOf([[...points, [points.at(-1)[0] + 0.01, points.at(-1)[1]]]]);
      if (mark.first < 0) {
        stroke(pen, path, "white", 2 * width + 2.5);
        stroke(pen, path, "black", 2 * width + 1);
      } else if (mark.first === mark.last) {
        stroke(pen, path, colour(mark.first), points.length > 1 ? width : 2 * width);
      } else {
        const shade = pen.createLinearGradient(...points[0], ...points.at(-1));
        shade.addColorStop(0, colour(mark.first));
        shade.addColorStop(1, colour(mark.last));
        stroke(pen, path, shade, width);
      }
    }
  }

  /** The place whose mark is nearest to a position, if that is within ten pixels, or else -1. */
  placeNear(map, position) {
    const view = new Window(map, map.project(position), 1, map.getZoom());
    const origin = L.point(0, 0);
    const usual = this.usualWidth(map.getZoom());
    let best = { distance: 10, place: -1 };
    for (const mark of this.data.marks.filter((own) => own.first >= 0 && view.meets(own))) {
      const points = view.place(mark, mark.isBeside ? (usual * mark.width) / 2 : 0).map((xy) => L.point(xy));
      const place = points[0].distanceTo(origin) <= points.at(-1).distanceTo(origin) ? mark.first : mark.last;
      points.forEach((point, k) => {
        const distance = L.LineUtil.pointToSegmentDistance(origin, point, points[k + 1] ?? point);
        best = distance < best.distance ? { distance, place } : best;
      });
    }
    return best.place;
  }

  /** Writes the values at a position under each map. */
  point(map, position) {
    this.pointer = [map, position];
    const { blanks, columns, extent, grid } = this.data;
    const place = grid ? cellAt(grid, position.lng, position.lat) : this.placeNear(map, position);
    const cover = this.frame.covers?.[place] ?? (Number.isFinite(this.frame.values[0][place]) ? VALUE : NO_DATA);
    const blank = { [NO_DATA]: blanks.NO_DATA, [UNRELIABLE]: blanks.UNRELIABLE, [LAND]: blanks.LAND }[cover];
    const value = (column, k) => `${column.name} ${Number(this.frame.values[k][place].toPrecision(4))} ${column.units}`;
    const digits = Math.max(1, Math.ceil(3 - Math.log10(extent[1] - extent[0])));
    const angle = (degrees, sides) => `${Math.abs(degrees).toFixed(digits)}°${sides[degrees < 0 ? 1 : 0]}`;
    const where = `${angle(position.lat, "NS")} ${angle(position.wrap().lng, "EW")}`;
    for (const readout of this.readouts) {
      readout.textContent = `${where}: ${blank?.words ?? columns.map((own, k) => value(own, k).trim()).join(", ")}`;
    }
  }
}

for (const section of document.querySelectorAll("section.maps")) {
  unpackData(JSON.parse(section.querySelector("script").textContent)).then((data) => new Atlas(section, data));
}

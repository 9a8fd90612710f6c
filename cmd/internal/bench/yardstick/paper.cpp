// The paper's event algorithm, as a careful researcher would write it: an indexed heap
// over all directed links, refreshed for every link that touches the two clusters of a
// switch. It sweeps p_T down, in floating point, with equal demand and a linear price.
//
//   g++ -std=c++17 -O3 -march=native -o paper paper.cpp
//   paper DIR A
//
// DIR holds the nodes.csv (id,b) and edges.csv (source,target,length) of hyperc trace.
// The time that it prints leaves out the reading of those files.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

using std::vector;

// Agent i may buy by way of j, at a further distance t. i == j is its own production.
struct Link { int i, j; double t; };
// A link's switch pays from p on, and then has this cost.
struct Key { double p, cost; };

vector<Link> links;  // each edge in both directions, and then each agent's own
vector<Key> keys;
vector<int> heap, place;  // place is -1 for a link that is not in the heap
vector<vector<int>> linksOf, members;
vector<int> supplier, slot;  // members[supplier[i]][slot[i]] == i
vector<double> base, distance;
double step, p = 1e300;

bool before(int x, int y) { return keys[x].p != keys[y].p ? keys[x].p > keys[y].p : keys[x].cost < keys[y].cost; }

void put(int at, int x) { heap[at] = x, place[x] = at; }

// sift moves an entry of the heap up or down to where it belongs.
void sift(int at) {
  int x = heap[at], n = heap.size();
  while (at && before(x, heap[(at - 1) / 2])) put(at, heap[(at - 1) / 2]), at = (at - 1) / 2;
  for (int child; (child = 2 * at + 1) < n; at = child) {
    if (child + 1 < n && before(heap[child + 1], heap[child])) child++;
    if (!before(heap[child], x)) break;
    put(at, heap[child]);
  }
  put(at, x);
}

// refresh computes the threshold of link x anew.
void refresh(int x) {
  auto [i, j, t] = links[x];
  int k = i == j ? i : supplier[j], own = supplier[i];
  double when = -1, cost = 0;
  if (k != own) {
    double far = i == j ? 0 : distance[j] + t, price = base[k] - step * (members[k].size() + 1);
    double cheaper = base[own] - step * members[own].size() - price, further = far - distance[i];
    if (further > 1e-13) when = std::min(p, cheaper / further);
    else if (cheaper > p * further + 1e-13) when = p;
    cost = price + when * far;
  }
  if (when <= 0) {
    if (int at = place[x]; at >= 0) {
      int last = heap.back();
      heap.pop_back(), place[x] = -1;
      if (last != x) put(at, last), sift(at);
    }
    return;
  }
  keys[x] = {when, cost};
  if (place[x] < 0) heap.push_back(x), place[x] = heap.size() - 1;
  sift(place[x]);
}

FILE* openTable(const std::string& path) {
  FILE* file = fopen(path.c_str(), "r");
  if (!file) perror(path.c_str()), exit(1);
  return file;
}

void readTables(const std::string& dir) {
  char line[256];
  int u, v;
  double x;
  for (FILE* file = openTable(dir + "/nodes.csv"); fgets(line, sizeof line, file);)
    if (sscanf(line, "%d,%lf", &u, &x) == 2) base.push_back(x);
  for (FILE* file = openTable(dir + "/edges.csv"); fgets(line, sizeof line, file);)
    if (sscanf(line, "%d,%d,%lf", &u, &v, &x) == 3) links.push_back({u, v, x}), links.push_back({v, u, x});
}

int main(int argc, char** argv) {
  if (argc != 3) return fputs("usage: paper DIR A\n", stderr), 2;
  readTables(argv[1]);
  auto began = std::chrono::steady_clock::now();
  int n = base.size(), m = links.size();
  step = atof(argv[2]) / n;
  linksOf.resize(n), members.resize(n), distance.resize(n), slot.resize(n);
  for (int x = 0; x < m; x++) linksOf[links[x].i].push_back(x);
  for (int i = 0; i < n; i++) links.push_back({i, i, 0}), supplier.push_back(i), members[i] = {i};
  keys.resize(links.size()), place.assign(links.size(), -1);
  for (size_t x = 0; x < links.size(); x++) refresh(x);

  long switches = 0;
  int largest = 1, settled = 1, gap = 0;  // settled is the largest before the present cascade
  vector<int> ofSize(n + 2);
  ofSize[1] = n;
  while (!heap.empty()) {
    int first = heap[0];
    if (keys[first].p < p * (1 - 1e-10)) gap = std::max(gap, abs(largest - settled)), settled = largest;
    p = keys[first].p;
    auto [i, j, t] = links[first];
    int k = i == j ? i : supplier[j], old = supplier[i];
    vector<int>&from = members[old], &to = members[k];
    distance[i] = i == j ? 0 : distance[j] + t;
    ofSize[from.size()]--, ofSize[to.size()]--;
    from[slot[i]] = from.back(), slot[from.back()] = slot[i], from.pop_back();
    slot[i] = to.size(), to.push_back(i), supplier[i] = k;
    ofSize[from.size()]++, ofSize[to.size()]++;
    largest = std::max(largest, (int)to.size());
    while (!ofSize[largest]) largest--;
    switches++;
    for (int c : {old, k}) {
      refresh(m + c);
      for (int w : members[c]) {
        refresh(m + w);
        for (int x : linksOf[w])
          if (w == i || supplier[links[x].j] != c) refresh(x), refresh(x ^ 1);
      }
    }
  }
  gap = std::max(gap, abs(largest - settled));
  std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - began;
  printf("down switches=%ld gap=%d ms=%.1f\n", switches, gap, took.count());
}

#include "common.h"

enum { KEYS = 20000 };
struct node {
    cell key, count;
    struct node *left, *right;
};
static struct node pool[KEYS], *unused, *root;

static void insert(cell key)
{
    struct node **link = &root;
    while (*link && (*link)->key != key)
        link = (*link)->key > key ? &(*link)->left : &(*link)->right;
    if (!*link) {
        *link = unused++;
        **link = (struct node){key, 0, NULL, NULL};
    }
    (*link)->count++;
}

static cell height(struct node *node)
{
    if (!node)
        return 0;
    cell left = height(node->left), right = height(node->right);
    return (left > right ? left : right) + 1;
}

static ucell digest(ucell sum, struct node *node)
{
    if (!node)
        return sum;
    return digest(mix(digest(sum, node->left), node->key * node->count), node->right);
}

ucell bench(void)
{
    ucell sum = 0;
    for (int round = 0; round < 8; round++) {
        unused = pool;
        root = NULL;
        for (cell i = 0; i < KEYS; i++)
            insert(random15());
        sum = mix(digest(sum, root), height(root));
    }
    return sum;
}
